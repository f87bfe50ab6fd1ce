"""Writes a Miranda program from a seed."""
import random
import re

from generated import grammar

Scope = list[tuple[str, str]]  # names and their types

HOLE = re.compile(r"\{([^}]*)\}")


class Generator:
    def __init__(self, seed: int) -> None:
        self.dice = random.Random(seed)
        self.definitions: list[str] = []
        self.functions: list[tuple[str, list[str], str]] = []
        self.names = 0
        self.may_fail = False

    def name(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def fill(self, form: str, kind: str, scope: Scope, depth: int) -> str:
        other, plain = self.dice.choice(grammar.TYPES), self.dice.choice(grammar.PLAIN)

        def part(hole: re.Match[str]) -> str:
            types = hole[1].replace("T", kind).replace("U", other).replace("P", plain)
            *params, result = types.split(">")
            if params:
                return self.function(params, result, scope, depth)
            return self.expression(result, scope, depth)

        return HOLE.sub(part, form)

    def expression(self, kind: str, scope: Scope, depth: int) -> str:
        if kind == "bottom":
            return self.dice.choice(grammar.BOTTOMS)
        if self.may_fail and self.dice.random() < 0.03:
            return f"(pick True ({self.dice.choice(grammar.FAILURES)}) {self.leaf(kind, [])})"
        if self.may_fail and self.dice.random() < 0.02:
            return f"(seq ({self.dice.choice(grammar.MISHAPS)}) {self.leaf(kind, scope)})"
        if depth <= 0:
            return self.leaf(kind, scope)
        chance = self.dice.random()
        known = [each for each in self.functions if each[2] == kind]
        if chance < 0.12 and known:
            name, params, _ = self.dice.choice(known)
            form = " ".join([name, *(f"{{{param}}}" for param in params)])
        elif chance < 0.3 and kind in ("int", "real", "[int]", "[real]", "[pair]"):
            return self.comprehension(kind, scope, depth - 1)
        else:
            form = self.dice.choice(grammar.ANY_TYPE if chance < 0.5 else grammar.FORMS[kind])
        return f"({self.fill(form, kind, scope, depth - 1)})"

    def leaf(self, kind: str, scope: Scope) -> str:
        names = [name for name, its_kind in scope if its_kind == kind]
        if names and self.dice.random() < 0.85:
            return self.dice.choice(names[-3:])
        return self.dice.choice(grammar.LEAVES[kind])

    def comprehension(self, kind: str, scope: Scope, depth: int) -> str:
        qualifiers = []
        for _ in range(self.dice.randint(1, 2)):
            first, second = self.name("x"), self.name("y")
            if self.dice.random() < 0.25:
                qualifiers.append(f"({first}, {second}) <- {self.expression('[pair]', scope, 1)}")
                scope = [*scope, (second, "real")]
            else:
                qualifiers.append(f"{first} <- {self.expression('[int]', scope, depth - 1)}")
            scope = [*scope, (first, "int")]
            if self.dice.random() < 0.4:
                qualifiers.append(self.expression("bool", scope, depth - 1))
        element = self.expression(kind.strip("[]"), scope, depth)
        listed = f"[{element} | {'; '.join(qualifiers)}]"
        if kind.startswith("["):
            return listed if len(qualifiers) == 1 else f"(take 15 {listed})"
        return f"(sum {listed})" if kind == "int" else f"(foldl (+) 0.0 {listed})"

    def function(self, params: list[str], result: str, scope: Scope, depth: int) -> str:
        """Miranda has no lambda, so this is a new definition applied to some of the scope."""
        held = self.dice.sample(scope, min(len(scope), self.dice.randint(0, 2)))
        name = self.define([kind for _, kind in held] + params, result, depth)
        return f"({' '.join([name, *(variable for variable, _ in held)])})"

    def local_functions(self, name: str, scope: Scope, depth: int) -> list[str]:
        """A function that sees the scope: plain, or by way of two loops that call each other."""
        count, total = self.name("n"), self.name("a")
        scope = [*scope, (count, "int")]
        if self.dice.random() < 0.5:
            return [f"{name} {count} = {self.expression('int', scope, depth)}"]
        step = self.expression("int", [*scope, (total, "int")], depth)
        return [
            f"{name} {count} = {name}_a (small {count}) {self.leaf('int', scope)}",
            f"{name}_a 0 {total} = {total}",
            f"{name}_a {count} {total} = {name}_b ({count} - 1) {step}",
            f"{name}_b {count} {total} = {self.leaf('int', scope)} + {name}_a {count} {total}",
        ]

    def local_definitions(self, scope: Scope, depth: int) -> tuple[str, Scope]:
        lines = []
        for _ in range(self.dice.choice([0, 0, 1, 2])):
            kind, name = self.dice.choice(grammar.TYPES), self.name("w")
            if self.dice.random() < 0.3:
                lines += self.local_functions(name, scope, depth)
                scope = [*scope, (name, "fun")]
                continue
            value = self.expression(kind, scope, depth)
            if kind == "stream":
                lines.append(f"{name} = hd {value} : map2 (+) {name} {self.leaf(kind, scope)}")
                scope = [*scope, (name, kind)]
            elif kind == "pair":
                lines.append(f"({name}, {name}') = {value}")
                scope = [*scope, (name, "int"), (f"{name}'", "real")]
            else:
                lines.append(f"{name} = {value}")
                scope = [*scope, (name, kind)]
        return "".join(f"\n    {line}" for line in ["where", *lines]) if lines else "", scope

    def equation(self, left: str, result: str, scope: Scope, depth: int) -> str:
        where, scope = self.local_definitions(scope, depth - 1)
        right = self.expression(result, scope, depth)
        if self.dice.random() < 0.3:
            guard = self.expression("bool", scope, depth - 1)
            right += f", if {guard}\n  = {self.expression(result, scope, depth)}, otherwise"
        return f"{left}\n  = {right}{where}"

    def pattern(self, kind: str, scope: Scope) -> str:
        """Adds its variables to the scope."""
        def variable(hole: re.Match[str]) -> str:
            if hole[1] != "=":
                scope.append((self.name("p"), hole[1]))
            return scope[-1][0]

        forms = [f"{{{kind}}}", *grammar.PATTERNS.get(kind, [])]
        return HOLE.sub(variable, self.dice.choice(forms))

    def partial_equation(self, name: str, params: list[str], result: str, depth: int) -> str:
        """One from which a call can fall to the next, by a pattern or by the guard."""
        scope: Scope = []
        left = " ".join([name, *(self.pattern(kind, scope) for kind in params)])
        guard = self.expression("bool", scope, depth - 1) if self.dice.random() < 0.4 else "True"
        return f"{left} = {self.expression(result, scope, depth)}, if {guard}"

    def define(self, params: list[str], result: str, depth: int) -> str:
        name = self.name("f")
        count = self.dice.choice([0, 0, 0, 1, 2]) if params else 0
        equations = [self.partial_equation(name, params, result, depth - 1) for _ in range(count)]
        scope = [(self.name("p"), kind) for kind in params]
        left = " ".join([name, *(variable for variable, _ in scope)])
        self.definitions.append("\n".join([*equations, self.equation(left, result, scope, depth)]))
        return name

    def define_recursive(self, result: str) -> None:
        """A loop over a count or a list, with an accumulator, that may recur twice."""
        name, total, head, tail = self.name("r"), self.name("a"), self.name("h"), self.name("t")
        scope = [(total, result), (head, "int")]
        if self.dice.random() < 0.5:
            empty, pattern, rest, params = "[]", f"({head}:{tail})", tail, ["[int]", result]
            entry = f"{name}' xs = {name} (take 6 xs)"
        else:
            empty, pattern, rest, params = "0", head, f"({head} - 1)", ["int", result]
            entry = f"{name}' n = {name} (small n)"
        call = f"({name} {rest} {{T}})"
        form = self.dice.choice([call, call, f"{{T>T}} {call}", f"{{T>T>T}} {call} {call}"])
        if result == "int" and self.dice.random() < 0.5:
            form = self.dice.choice([f"{{int}} + {call}", f"{name} {rest} ({total} + {{int}})"])
        body = self.fill(form, result, scope, 2)
        self.definitions.append(f"{name} {empty} {total} = {total}")
        self.definitions[-1] += f"\n{name} {pattern} {total} = {body}\n{entry}"
        self.functions.append((f"{name}'", params, result))

    def program(self) -> str:
        for _ in range(self.dice.randint(2, 5)):
            result = self.dice.choice(grammar.TYPES)
            if self.dice.random() < 0.5:
                self.define_recursive(result)
            else:
                params = self.dice.choices(grammar.TYPES, k=self.dice.randint(0, 2))
                self.functions.append((self.define(params, result, 3), params, result))
        lines = []
        for last in (False, False, False, True):
            self.may_fail = last
            results = [each[2] for each in self.functions if each[2] in grammar.PLAIN]
            kind = self.dice.choice([*grammar.PLAIN, *results])
            value = self.expression(kind, [], 4)
            lines.append(f"show (pick True {value} {grammar.LEAVES[kind][0]})")
        main = "main = lay [" + ",\n            ".join(lines) + "]\n"
        return "\n".join([grammar.DECLARATIONS, *self.definitions, main])


def generate(seed: int) -> str:
    return Generator(seed).program()

"""Writes a PPL program from a seed. Its value is an integer, so `+step` ends with all of it."""
import random
import re

Scope = list[tuple[str, str]]  # names and their types

# {T} is a term of type T, and {x:A T} one that may use a variable x of type A. T and U stand for
# any type. The few names hide each other often.
HOLE = re.compile(r"\{(?:(\w):(\w+) )?(\w+)\}")

LEAVES = {
    "int": ["0", "1", "2", "7", "-4", "4611686018427387903"],
    "bool": ["true", "false"],
    "pair": ["(3, true)", "(0, false)"],
    "sum": ["(in1/3 5)", "(in2/3 ())", "(in3/3 (1, false))"],
    "fun": ["(plus 1)", "(\\z.z)"],
}

ANY_TYPE = [
    "if {bool} {T} {T}",
    "(\\x. {x:U T}) {U}",
    "let x = {U} in {x:U T}",
    "let y = {U} in {y:U T}",
    "let same z = z in same same {T}",
    "pi2/3 (divide 1 0, {T}, let rec z = z in z)",
    "case {sum} of in3/3 x => {x:pair T} | in1/3 y => {y:int T} | in2/3 z => {T}",
    "let rec loop n z = if (leq n 0) z (loop (minus n 1) ((\\x. {x:T T}) z)) in loop 2 {T}",
]

FORMS = {
    "int": [f"{name} {{int}} {{int}}" for name in ("plus", "minus", "mult", "divide", "mod")]
    + ["pi1/2 {pair}", "{fun} {int}"],
    "bool": [f"{name} {{int}} {{int}}" for name in "greater geq less leq equal neq".split()]
    + ["and {bool} {bool}", "or {bool} {bool}", "not {bool}", "pi2/2 {pair}"],
    "pair": ["({int}, {bool})"],
    "sum": ["in1/3 {int}", "in3/3 {pair}"],
    "fun": ["\\y. {y:int int}", "minus {int}", "if {bool} {int}"],
}


def term(dice: random.Random, kind: str, scope: Scope, depth: int) -> str:
    if depth <= 0:
        names = [name for name, its_kind in dict(scope).items() if its_kind == kind]
        return dice.choice(names if names and dice.random() < 0.8 else LEAVES[kind])
    types = {"T": kind, "U": dice.choice(list(LEAVES))}

    def part(hole: re.Match[str]) -> str:
        bound = [(hole[1], types.get(hole[2], hole[2]))] if hole[1] else []
        return term(dice, types.get(hole[3], hole[3]), scope + bound, depth - dice.randint(1, 2))

    form = dice.choice(ANY_TYPE if dice.random() < 0.5 else FORMS[kind])
    return f"({HOLE.sub(part, form)})"


def generate_ppl(seed: int) -> str:
    return term(random.Random(seed), "int", [], 7) + "\n"

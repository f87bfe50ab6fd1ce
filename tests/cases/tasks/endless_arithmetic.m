|| A spark that is in one call of GMP for hours holds up neither a collection nor the exit. Shorter
|| calls keep their operands and results through the collections that go on meanwhile.
%include <parallel>
%include <maths>
mersenne p = 2^p - 1
churn n = sum (reverse [1..n])
facts p = (isprime m, powmod 3 (m - 1) m = 1, churn 5000, gcd (m^40) (m^39 * 6) = m^39,
           iroot 40 (m^40 + 1) = m)
          where m = mersenne p
main = par (isprime (mersenne 756839))
           (lay (show (churn 200000) : parmap (show . facts) [1277, 1279, 2203, 2205]))

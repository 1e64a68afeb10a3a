@synopsis{Functions on numbers.}
module util::Math

import Exception;

@synopsis{The distance from 0.}
&T <: num abs(&T <: num x) = x < 0 ? -x : x;

@synopsis{The greater of two numbers.}
&T <: num max(&T <: num x, &T <: num y) = x > y ? x : y;

@synopsis{The lesser of two numbers.}
&T <: num min(&T <: num x, &T <: num y) = x < y ? x : y;

@synopsis{The greatest integer that is not above `x`.}
java int floor(num x);

@synopsis{The least integer that is not below `x`.}
java int ceil(num x);

@synopsis{The nearest integer; a half goes away from 0.}
java int round(num x);

@synopsis{The nearest multiple of the unit.}
&T <: num round(&T <: num x, &T <: num unit) = round(x / (unit * 1.0)) * unit;

@synopsis{The part as a rounded percentage of the whole.}
int percent(num part, num whole) = round(part / (whole * 1.0) * 100);

@synopsis{The number without its fraction.}
java int toInt(num x);

@synopsis{The number as a real.}
java real toReal(num x);

@synopsis{The fraction of two integers.}
java rat toRat(int numerator, int denominator) throws Java;

@synopsis{The number as text.}
java str toString(num x);

@synopsis{The number above the bar, in lowest terms.}
java int numerator(rat x);

@synopsis{The number below the bar, in lowest terms.}
java int denominator(rat x);

@synopsis{What is left when the numerator is divided by the denominator.}
java int remainder(rat x);

@synopsis{The ratio of a circle's circumference to its diameter.}
java real PI();

@synopsis{The base of the natural logarithm.}
java real E();

@synopsis{`x` to this power.}
java real pow(num x, int exponent) throws ArithmeticException;

@synopsis{`x` to this power.}
java real pow(num x, real exponent) throws ArithmeticException;

@synopsis{The square root.}
java real sqrt(num x) throws ArithmeticException;

@synopsis{The root of this degree.}
java real nroot(num x, int degree) throws ArithmeticException;

@synopsis{The natural logarithm.}
java real ln(num x) throws ArithmeticException;

@synopsis{The logarithm to this base.}
java real log(num x, num base) throws ArithmeticException;

@synopsis{The logarithm to base 2.}
real log2(num x) = log(x, 2.0);

@synopsis{The logarithm to base 10.}
real log10(num x) = log(x, 10.0);

@synopsis{`E()` to this power.}
java real exp(num x);

@synopsis{The sine of an angle in radians.}
java real sin(num x);

@synopsis{The cosine of an angle in radians.}
java real cos(num x);

@synopsis{The tangent of an angle in radians, of at most a quarter turn either way.}
java real tan(num x) throws ArithmeticException;

@synopsis{The number of significant digits.}
java int precision(num x);

@synopsis{The number, rounded to this many significant digits.}
java real precision(num x, int digits) throws Java;

@synopsis{The number of digits after the point.}
java int scale(num x);

@synopsis{The digits, without the point.}
java int unscaled(real x);

@synopsis{Sets the precision of reals, and gives the one before.}
@effect{world}
java int setPrecision(int digits);

@synopsis{The nearest 32-bit floating-point number.}
java real fitFloat(real x) throws ArithmeticException;

@synopsis{The nearest 64-bit floating-point number.}
java real fitDouble(real x) throws ArithmeticException;

@synopsis{The prime numbers below the limit. For a limit of -1, 0 or 1, the numbers from 2 down to it.}
list[int] primes(int limit) {
  if (limit < -1) throw ArithmeticException("x \< 0");
  if (limit < 2) return [2..limit];
  list[int] found = [];
  for (n <- [2..limit], !(p <- found && p > 0 && n % p == 0)) found += [n];
  return found;
}

@synopsis{A random integer.}
@effect{world}
java int arbInt();

@synopsis{A random integer from 0 up to, but without, the limit.}
@effect{world}
java int arbInt(int limit) throws Java;

@synopsis{A random real from 0 up to, but without, 1.}
@effect{world}
java real arbReal();

@synopsis{A random fraction.}
rat arbRat() = fraction(arbInt(), arbInt());

@synopsis{A random fraction whose parts are below these limits.}
rat arbRat(int numeratorLimit, int denominatorLimit) = fraction(arbInt(numeratorLimit), arbInt(denominatorLimit));

private rat fraction(int above, int below) = toRat(above, below == 0 ? 1 : below);

@synopsis{A random prime below the limit.}
int arbPrime(int limit) {
  list[int] candidates = primes(limit);
  return candidates[arbInt((0 | it + 1 | _ <- candidates))];
}

@synopsis{Restarts the random numbers from this seed.}
@effect{world}
java void arbSeed(int seed);

"""The functions that a formula may call."""

from collections.abc import Callable

from stepsolver.formula.nodes import Call, E, Expr, Operand, as_expr


def _function(name: str) -> Callable[..., Expr]:
    def call(*arguments: Operand) -> Expr:
        return Call(name, tuple(map(as_expr, arguments)))

    return call


def exp(exponent: Expr) -> Expr:
    return E**exponent


sqrt = _function("sqrt")
log10 = _function("log10")
sin = _function("sin")
cos = _function("cos")
tan = _function("tan")
cot = _function("cot")
acos = _function("acos")
atan = _function("atan")
sinh = _function("sinh")
cosh = _function("cosh")
asinh = _function("asinh")
acosh = _function("acosh")
ceiling = _function("ceil")
magnitude = _function("abs")
smallest = _function("min")
largest = _function("max")
real_part = _function("re")
imaginary_part = _function("im")
conjugate = _function("conj")

# The elliptic functions take the modulus k, as textbooks do, and not the parameter m = k².
elliptic_k = _function("ellipk")
elliptic_f = _function("ellipf")
jacobi_sn = _function("sn")
theta_2 = _function("theta2")
theta_3 = _function("theta3")

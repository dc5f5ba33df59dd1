"""An independent solver: the block equations, sympy.limit and numeric roots. It imports nothing of ours."""

from functools import cached_property

import sympy

s, t = sympy.symbols("s t")
ROLES = ("plant", "controller", "feedback", "transducer")


def read(text):
    names = {"s": s, "t": t, "inf": sympy.oo, "undefined": sympy.nan}
    names |= {name: sympy.Symbol(name) for name in ("beta", "zeta", "gamma", "E", "S", "N", "O", "Q", "I")}
    return sympy.sympify(text, locals=names, rational=True)


def transform(signal):
    terms = sympy.Poly(read(signal), t).terms()
    return sum(value * sympy.factorial(power) / s ** (power + 1) for (power,), value in terms)


class Oracle:
    def __init__(self, blocks):
        self.plant, self.controller, self.feedback, self.transducer = (read(blocks.get(role, "1")) for role in ROLES)
        self.forward = self.controller * self.plant

    def poles(self):
        tops, bottoms = zip(
            *(sympy.fraction(sympy.together(each)) for each in (self.plant, self.controller, self.feedback)),
            strict=True,
        )
        outside = sympy.fraction(sympy.together(self.transducer))[1]
        characteristic = sympy.Poly(sympy.expand((sympy.prod(tops) + sympy.prod(bottoms)) * outside), s)
        simple = characteristic.sqf_part() if characteristic.domain.is_Numerical else characteristic
        return [complex(root) for root in simple.nroots(n=30, maxsteps=500)]

    def margin(self):
        """The real part of the rightmost pole."""
        return max((pole.real for pole in self.poles()), default=-1)

    def is_stable(self):
        return self._rightmost < -1e-12

    @cached_property
    def _rightmost(self):
        return self.margin()

    def signals(self, reference="0", disturbance="0", entry="plant"):
        """E and the actuating signal, from the equation that the diagram states."""
        r, d = transform(reference), transform(disturbance)
        added = {place: d if place == entry else 0 for place in ("plant", "output", "sensor")}

        def actuating(c):
            return self.transducer * r - self.feedback * (c + added["sensor"])

        def output(c):
            return self.plant * (self.controller * actuating(c) + added["plant"]) + added["output"]

        c = output(0) / (1 - sympy.diff(output(unknown := sympy.Dummy()), unknown))
        return r - c, actuating(c)

    def final(self, signal, derivative=0):
        return limit(s ** (1 + derivative) * signal) if self.is_stable() else sympy.nan

    def equivalent(self):
        closed = self.transducer * self.forward / (1 + self.forward * self.feedback)
        return sympy.cancel(closed / (1 - closed))

    def constant(self, name):
        return limit(s ** ("Kp", "Kv", "Ka").index(name) * self.equivalent())

    def type(self):
        return next(n for n in range(30) if limit(s**n * self.equivalent()).is_finite)


def limit(expression):
    return sympy.limit(sympy.cancel(expression), s, 0, "+")

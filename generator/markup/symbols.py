"""The LaTeX commands that mathematics may use. Anything else could read a file, so it is refused."""


def _table(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return dict(zip(words[::2], words[1::2], strict=True))


GREEK = _table("""
    alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν
    xi ξ pi π rho ρ sigma σ tau τ phi ϕ varphi φ chi χ psi ψ omega ω
    Gamma Γ Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω
""")
RELATIONS = _table("""
    le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ sim ∼ equiv ≡ propto ∝ ll ≪ gg ≫ in ∈
    to → rightarrow → Rightarrow ⇒ implies ⟹ Leftrightarrow ⇔ iff ⟺
""")
OPERATORS = _table("cdot ⋅ times × div ÷ pm ± mp ∓ cup ∪ cap ∩")
SYMBOLS = {
    **GREEK,
    **RELATIONS,
    **OPERATORS,
    **_table("""
        infty ∞ partial ∂ circ ∘ prime ′ ldots … dots … cdots ⋯ int ∫ sum ∑ prod ∏ angle ∠ emptyset ∅ ell ℓ
        % % { { } } & & # #
    """),
}
FUNCTIONS = {"lim", "ln", "log", "exp", "sin", "cos", "tan", "arctan", "min", "max", "det"}
SPACES = {
    ",": "thin",
    ":": "med",
    ";": "thick",
    " ": "space",
    "quad": "quad",
    "qquad": "wide",
    "!": "#h(-0.17em)",
}

STYLES = {
    "mathrm": "upright({})",
    "mathbf": "upright(bold({}))",
    "mathit": "italic({})",
    "mathcal": "cal({})",
    "mathbb": "bb({})",
    "dot": "dot({})",
    "ddot": "dot.double({})",
    "hat": "hat({})",
    "bar": "macron({})",
    "tilde": "tilde({})",
    "overline": "overline({})",
    "boxed": "#rect(inset: 4pt, stroke: 0.4pt, ${}$)",
}
"""Commands of one argument, with their Typst."""

FRACTIONS = {"frac": "{}", "dfrac": "display({})", "tfrac": "inline({})"}
GRIDS = {"array": "#none", "matrix": "#none", "bmatrix": '"["', "pmatrix": '"("', "vmatrix": '"|"'}

/** Plain Unicode text for pdfLaTeX without packages, which by itself knows little beyond accented Latin letters. */
import { escapeLatex } from "../escape.js";

/** Pairs of a character and its command in mathematics mode. */
const SYMBOLS = new Map(
  String.raw`
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa ϰ\kappa
    λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi
    χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX ħ\hbar ℏ\hbar ℓ\ell ∞\infty ∂\partial ∇\nabla ∫\int ∑\sum ∏\prod √\surd
    −- ±\pm ∓\mp ×\times ·\cdot ⋅\cdot ⊗\otimes ⊕\oplus ≈\approx ≃\simeq ∼\sim ≡\equiv ≠\neq ≤\leq ≥\geq ≪\ll ≫\gg
    ∝\propto ∈\in ⊥\perp ∥\parallel ‖\| →\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ↑\uparrow ↓\downarrow
    ⟨\langle ⟩\rangle ⋮\vdots ⋯\cdots †\dagger ′{}' ″{}'' ✓\surd ✗\times`
    .trim()
    .split(/\s+/)
    .map((pair) => [pair[0], pair.slice(1)]),
);

/** Combining marks, as on the x of "x̄". */
const ACCENTS = new Map([
  ["\u0302", "\\hat"],
  ["\u0303", "\\tilde"],
  ["\u0304", "\\bar"],
  ["\u0307", "\\dot"],
  ["\u0308", "\\ddot"],
  ["\u20d7", "\\vec"],
]);

/** A run of superscripts, a run of subscripts, or one character with its combining mark. */
const TOKEN = /([⁰¹²³⁴-ⁿⁱʰʲʳʷʸˡˢˣᴬ-ᵡᶜᶠᶻ]+)|([₀-ₜᵢ-ᵪⱼ]+)|(.)(\p{Mark})?/gu;

/** Characters that TeX's fonts would set as curly quotes. */
const QUOTES = new Map([
  ["`", "\\textasciigrave{}"],
  ['"', '\\texttt{"}'],
]);

function mathematics(text: string): string {
  // The space keeps a command apart from a letter after it.
  const set = (character: string): string =>
    SYMBOLS.get(character)?.replace(/\\[a-z]+$/i, "$& ") ?? escapeLatex(character);
  return [...text].map(set).join("").trimEnd();
}

/** Text for text mode, with Greek letters, signs, subscripts and superscripts set as mathematics. */
export function latexText(text: string): string {
  const script = (sign: string, run: string): string => `\${}${sign}{${mathematics(run.normalize("NFKC"))}}$`;
  return text
    .normalize("NFC")
    .replace(/[\s\p{Control}]+/gu, " ")
    .replace(TOKEN, (token, raised?: string, lowered?: string, base: string = "", mark: string = "") => {
      if (raised !== undefined) return script("^", raised);
      if (lowered !== undefined) return script("_", lowered);
      if (ACCENTS.has(mark)) return `$${ACCENTS.get(mark)}{${mathematics(base)}}$`;
      return SYMBOLS.has(token) ? `$${SYMBOLS.get(token)}$` : (QUOTES.get(token) ?? escapeLatex(token));
    })
    .replace(/-(?=-)/g, "-{}");
}

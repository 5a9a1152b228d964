"""What LaTeX's commands, and those of the usual bibliography styles, print."""

from functools import cache

from refpipe.text.latex_syntax import Macro, tree

SAME_AUTHORS = "———"

ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306", ".": "\u0307",
    '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323", "c": "\u0327", "k": "\u0328",
    "b": "\u0331", "t": "\u0361", "cedilla": "\u0327", "polhk": "\u0328", "textcommabelow": "\u0326",
}  # fmt: skip

_SILENT = """
    em it bf rm sc sl sf tt cal mit itshape bfseries scshape slshape upshape mdseries rmfamily sffamily ttfamily
    normalfont tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge protect relax unskip
    ignorespaces
    leavevmode noindent nobreak allowbreak xspace sloppy raggedright frenchspacing nonfrenchspacing makeatletter
    makeatother begingroup endgroup bgroup egroup expandafter global long left right big Big bigl bigr displaystyle
    textstyle scriptstyle limits boldmath unboldmath fi else ifmmode BibitemOpen EOS BIBentryALTinterwordspacing
    BIBentrySTDinterwordspacing BIBdecl endbibitem EndOfBibitem tempurl urlprefix doiprefix DOIprefix URLprefix
    ArXivprefix Pubmedprefix PrintBackRefs CurrentBib AddToCitationList bibsep itemsep emph textit textbf textsc textrm
    textsl textsf texttt textup textmd textnormal text mbox mathrm mathit mathbf mathsf mathtt mathcal mathbb mathfrak
    mathscr boldsymbol bm ensuremath operatorname textsuperscript textsubscript underline overline bar hat tilde vec
    uppercase lowercase MakeUppercase MakeLowercase MakeTextUppercase NoCaseChange natexlab citenamefont path nolinkurl
    BBOQ BBCQ BBOB BBCB latin singleletter shownote showURL showDOI burl
    sp sb - / ! @ ( ) [ ]
"""
_SPACES = """
    newblock par newline linebreak break space quad qquad enspace thinspace nobreakspace hfill hfil vfill smallskip
    medskip bigskip newpage clearpage bibnamedelima bibnamedelimb bibnamedelimc bibnamedelimd bibnamedelimi bibinitdelim
    addspace \\ , ; : >
"""
TEXTS = (
    dict.fromkeys(_SILENT.split(), "")
    | dict.fromkeys([*_SPACES.split(), " ", "\n", "\t"], " ")
    | dict.fromkeys(["bysame", "BySame", "sameauthor", "bibnamedash", "hrulefill"], SAME_AUTHORS)
    | {character: character for character in "&%$#_{}"}
    | {"i": "ı", "j": "ȷ", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "ss": "ß", "aa": "å", "AA": "Å", "ae": "æ"}
    | {"bibrangedash": "–", "bibrangessep": ", ", "bibinitperiod": ".", "bibinithyphendelim": ".-", "slash": "/"}
    | {"etal": "et al. ", "harvardand": " and ", "harvardyearleft": "(", "harvardyearright": ")", "ibid": "ibid. "}
    | {"ndash": "–", "mdash": "—", "bibinitsep": " ", "unkern": "", "adddot": ".", "S": "§", "P": "¶", "addcomma": ","}
    | {"doibase": "https://doi.org/", "cprime": "ʹ", "TeX": "TeX", "LaTeX": "LaTeX", "BibTeX": "BibTeX", "hyphen": "-"}
    | {"sqrt": "√", "textunderscore": "_", "textendash": "–", "textemdash": "—", "textless": "<", "textgreater": ">"}
    | {
        "BBA": "&",
        "BCBL": ",",
        "BCBT": ",",
        "BPBI": ". ",
        "BHBI": ".-",
        "BOthers": "et al.",
        "BPGS": "pp.",
        "BPG": "p.",
    }
    | {"BED": "Ed.", "BEDS": "Eds.", "BIn": "In", "BVOL": "Vol.", "BNUM": "No.", "BBOP": "(", "BBCP": ")", "sun": "☉"}
)

# Those of AASTeX, REVTeX and the astronomy journals' classes, which papers use without defining them.
JOURNALS = {
    "aap": "A&A", "astap": "A&A", "aapr": "A&A Rev.", "aaps": "A&AS", "actaa": "Acta Astron.", "aj": "AJ",
    "ao": "Appl. Opt.", "applopt": "Appl. Opt.", "apj": "ApJ", "apjl": "ApJL", "apjlett": "ApJL", "apjs": "ApJS",
    "apjsupp": "ApJS", "aplett": "Astrophys. Lett.", "apspr": "Astrophys. Space Phys. Res.", "apss": "Ap&SS",
    "araa": "ARA&A", "azh": "AZh", "baas": "BAAS", "bac": "Bull. Astron. Inst. Czechoslovakia",
    "bain": "Bull. Astron. Inst. Netherlands", "caa": "Chinese Astron. Astrophys.",
    "cjaa": "Chinese J. Astron. Astrophys.", "fcp": "Fundam. Cosmic Phys.", "gca": "Geochim. Cosmochim. Acta",
    "grl": "Geophys. Res. Lett.", "iaucirc": "IAU Circ.", "icarus": "Icarus", "jaavso": "JAAVSO",
    "jcap": "J. Cosmology Astropart. Phys.", "jcp": "J. Chem. Phys.", "jfm": "J. Fluid Mech.",
    "jgr": "J. Geophys. Res.",
    "jqsrt": "J. Quant. Spec. Radiat. Transf.", "jrasc": "JRASC", "maps": "Meteoritics and Planetary Science",
    "memras": "MmRAS", "memsai": "Mem. Soc. Astron. Italiana", "mnras": "MNRAS", "na": "New Astronomy",
    "nar": "New Astron. Rev.", "nat": "Nature", "nphysa": "Nucl. Phys. A", "pasa": "PASA", "pasj": "PASJ",
    "pasp": "PASP", "physrep": "Phys. Rep.", "physscr": "Phys. Scr.", "planss": "Planet. Space Sci.",
    "pra": "Phys. Rev. A", "prb": "Phys. Rev. B", "prc": "Phys. Rev. C", "prd": "Phys. Rev. D", "pre": "Phys. Rev. E",
    "prl": "Phys. Rev. Lett.", "procspie": "Proc. SPIE", "psj": "The Planetary Science Journal", "qjras": "QJRAS",
    "rmp": "Rev. Mod. Phys.", "rmxaa": "Rev. Mexicana Astron. Astrofis.", "skytel": "S&T", "solphys": "Sol. Phys.",
    "sovast": "Soviet Astron.", "ssr": "Space Sci. Rev.", "zap": "Z. Astrophys.", "josa": "J. Opt. Soc. Am.",
    "josaa": "J. Opt. Soc. Am. A", "josab": "J. Opt. Soc. Am. B", "ol": "Opt. Lett.", "apl": "Appl. Phys. Lett.",
    "aas": "American Astronomical Society Meeting Abstracts",
    "dps": "AAS/Division for Planetary Sciences Meeting Abstracts",
}  # fmt: skip

# Names, number of arguments, and what they stand for. A leading ? makes the first argument optional.
_TEMPLATES = (
    ("label index noopsort SortNoop BibitemShut selectlanguage vspace phantom color bibliographystyle", 1, ""),
    ("showCODEN showISSN showLCCN urldef typeout pagestyle bibliography input include end nocite footnotemark", 1, ""),
    ("bibAnnoteFile APACinsertmetastar bptok adsurl bid", 1, ""),
    ("setlength addtolength setcounter bibAnnote markboth", 2, ""),
    ("mciteSetBstMidEndSepPunct addcontentsline", 3, ""),
    ("hspace", 1, " "),
    ("?begin ?bibitem", 2, ""),
    ("?harvarditem", 4, ""),
    ("?rule", 3, SAME_AUTHORS),
    ("?cite ?citep ?citet", 2, "[#2]"),
    ("enquote mkbibquote", 1, "“#1”"),
    ("translation", 1, "[#1]"),
    ("frac dfrac tfrac", 2, "#1/#2"),
    ("BIBforeignlanguage foreignlanguage textcolor href@noop MRhref raisebox", 2, "#2"),
    ("texorpdfstring", 2, "#1"),
    ("ion", 2, "#1 #2"),
    ("MR mrnumber", 1, " MR #1"),
    ("showISBNx showISBNxiii", 1, " ISBN #1 "),
    ("Eprint", 2, r"\href{#1}{#2}"),
    ("harvardurl", 1, " #1"),
    ("doarXiv arxiv arXiv arxivurl", 1, r"\eprint{#1}"),
    ("?showeprint", 2, r"\eprint[#1]{#2}"),
    ("mn@eprint", 2, r"\eprint[#1]{#2}"),
    ("dodoi doiurl bdoi DOI", 1, r"\doi{#1}"),
    ("doeprint", 1, " ascl:#1"),
    ("showarticletitle batitle bctitle btitle", 1, r"\bibinfo{title}{#1}"),
    ("bjtitle bjournal", 1, r"\bibinfo{journal}{#1}"),
    ("bbtitle bbooktitle", 1, r"\bibinfo{booktitle}{#1}"),
    ("bauthor", 1, r"\bibinfo{author}{#1}"),
    ("beditor", 1, r"\bibinfo{editor}{#1}"),
    ("bparticle", 1, r"\bibinfo{particle}{#1}"),
    ("bsnm", 1, r"\bibnamefont{#1}"),
    ("binits bfnm", 1, r"\bibfnamefont{#1}"),
    ("?xfnm", 1, r"\bibfnamefont{#1}"),
    ("byear", 1, r"\bibinfo{year}{#1}"),
    ("bvolume", 1, r"\bibinfo{volume}{#1}"),
    ("bissue bnumber", 1, r"\bibinfo{number}{#1}"),
    ("bpages bfpage", 1, r"\bibinfo{pages}{#1}"),
    ("blpage", 1, r"\bibinfo{lastpage}{#1}"),
    ("bpublisher", 1, r"\bibinfo{publisher}{#1}"),
    ("APACrefYear", 1, r"(\bibinfo{year}{#1})"),
    ("APACrefYearMonthDay", 3, r"(\bibinfo{year}{#1})"),
    ("APACrefatitle", 2, r"\bibinfo{title}{#2}"),
    ("APACrefbtitle", 2, r"\bibinfo{booktitle}{#2}"),
    ("APACaddressPublisher", 2, r" #1: \bibinfo{publisher}{#2}"),
    (
        "APACjournalVolNumPages",
        4,
        r" \bibinfo{journal}{#1}, \bibinfo{volume}{#2}(\bibinfo{number}{#3}), \bibinfo{pages}{#4}",
    ),
)
TEMPLATES = {
    name.lstrip("?"): Macro(tree(body), arity, [] if name.startswith("?") else None)
    for names, arity, body in _TEMPLATES
    for name in names.split()
}


@cache
def symbols() -> dict[str, str]:
    """Greek letters, mathematical signs and text symbols."""
    from pylatexenc.latex2text import get_default_latex_context_db

    printed = {spec.macroname: spec.simplify_repl for spec in get_default_latex_context_db().iter_macro_specs()}
    return {name: text for name, text in printed.items() if isinstance(text, str) and text and "%" not in text}

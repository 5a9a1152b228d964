"""Names and titles for generated references, where the labelled sets have few of their kind."""


def listed(text: str) -> list[str]:
    return [item.strip() for item in text.split(";")]


ASTRO = listed("""
    ApJ; ApJ; ApJ; ApJL; ApJS; AJ; MNRAS; MNRAS; A&A; A&A; A&AS; ARA&A; PASP; PASJ; PASA; Ap&SS; Icarus; Nature;
    Science; Ap. J.; Ap. J. Suppl.; Ap. J. (Letters); A. J.; M.N.R.A.S.; Astr. Ap.; Astron. Astrophys.; Astron. J.;
    Astrophys. J.; Sol. Phys.; Space Sci. Rev.; Pub. A.S.P.; Publ. Astron. Soc. Pac.; JCAP; PhRvD; PhRvL; NewA; AcA;
    BAAS; The Astrophysical Journal; Monthly Notices of the Royal Astronomical Society; Astronomy & Astrophysics;
    Proc. SPIE; Nature Astronomy; Astron. Nachr.; JGR; GRL; SSRv; A&ARv; RMxAA; apj; mnras; aap;
    Mon. Not. R. Astron. Soc.; IAU Circ.; The Astronomer's Telegram; GCN Circ.; Living Reviews in Relativity;
    Journal of Open Source Software; Phys. Rep.
""")
PHYSICS = listed("""
    Phys. Rev.; Phys. Rev. Lett.; Phys. Rev. A; Phys. Rev. B; Phys. Rev. D; Phys. Rev. E; Phys. Lett.; Phys. Lett. B;
    Nucl. Phys.; Nucl. Phys. B; J. Phys.; J. Phys. A; J. Phys. B; J. Phys. G; J. Phys. A: Math. Gen.;
    J. Phys. D: Appl. Phys.; J. Phys.: Condens. Matter; J. Phys. B: At. Mol. Opt. Phys.; J. Phys.: Conf. Ser.;
    J. Phys. Chem. C; J. Chem. Phys.; J. Appl. Phys.; J. Math. Phys.; J. Stat. Mech.; J. Fluid Mech.;
    J. Opt. Soc. Am. B; J. Low Temp. Phys.; J. Magn. Magn. Mater.; J. Phys. Soc. Jpn.; Z. Phys. C; Z. Naturforsch.;
    Eur. Phys. J. C; Rev. Mod. Phys.; Class. Quantum Grav.; Sov. Phys. JETP; Zh. Eksp. Teor. Fiz.; Nuovo Cim.;
    New J. Phys.; Nat. Phys.; Nature (London); Ann. Phys. (N.Y.); Appl. Phys. Lett.; Opt. Express; Physica A;
    Int. J. Mod. Phys. A; PRL; Nucl. Instrum. Meth. A; Prog. Theor. Phys.; Commun. Math. Phys.; Europhys. Lett.;
    2D Mater.; AIP Conf. Proc.; C. R. Acad. Sci.; Proc. R. Soc. London A; Phys.Rev.; Phys.Lett.; Nucl.Phys.;
    Phys.Rev.Lett.; Physical Review B
""")
SERIES = listed("""
    ASP Conf. Ser.; IAU Symp.; IAU Symposium; AIP Conf. Proc.; Proc. SPIE; LNCS; Lecture Notes in Physics;
    Lecture Notes in Computer Science; Lecture Notes in Mathematics; Astrophysics and Space Science Library;
    Astronomical Society of the Pacific Conference Series; Graduate Texts in Mathematics; Loeb Classical Library;
    Cambridge Studies in Advanced Mathematics; Methods in Molecular Biology; Studies in Medieval History;
    NATO ASI Series; Oxford Early Christian Studies; BAR International Series; Springer Series in Statistics;
    Geophysical Monograph Series
""")
NEWSPAPERS = listed("""
    New York Times; The New York Times; The Guardian; Washington Post; Wall Street Journal; Le Monde; The Economist;
    Financial Times; BBC News; Los Angeles Times; The Atlantic; The New Yorker; Time; Newsweek; Wired; CNN;
    Chicago Tribune; The Independent; Forbes; Reuters; Scientific American; Wikipedia; Encyclopaedia Britannica;
    The Times; The Telegraph; Boston Globe; Globe and Mail; USA Today; Huffington Post; Slate; Salon; NPR; YouTube;
    The Nation; Harper's Magazine; Der Spiegel; Die Zeit; El País; Libération; Le Figaro; Sydney Morning Herald;
    Wikipedia, The Free Encyclopedia; Stanford Encyclopedia of Philosophy; New York Review of Books; TechCrunch
""")
ORGANISATIONS = listed("""
    World Health Organization; OECD; UNESCO; WHO; IPCC; European Commission; World Bank; FAO;
    American Psychiatric Association; National Research Council; United Nations; R Core Team; U.S. Census Bureau;
    Centers for Disease Control and Prevention; Department of Health; Ministry of Education; Statistics Canada; ISO;
    Food and Drug Administration; Institute of Medicine; Office for National Statistics; Human Rights Watch
""")
COLLABORATIONS = listed("""
    Planck; ATLAS; CMS; Gaia; LIGO Scientific; Astropy; Belle; LHCb; DES; Fermi-LAT; IceCube; D0; ALICE
""")
PUBLISHERS = listed("""
    Oxford University Press; Cambridge University Press; Routledge; Sage; Penguin; Penguin Books;
    Harvard University Press; Yale University Press; Princeton University Press; University of Chicago Press;
    MIT Press; Oxford UP; Cambridge Univ. Press; U of Minnesota P; Basic Books; Vintage; Random House; W. W. Norton;
    Blackwell; Verso; Palgrave Macmillan; Faber and Faber; Harper & Row; HarperCollins; Free Press; Guilford Press;
    Jossey-Bass; Pantheon; Lawrence Erlbaum Associates; Simon & Schuster; Houghton Mifflin; Little, Brown;
    Farrar, Straus and Giroux; Brill; Wiley; Allen & Unwin; Thames & Hudson; Alfred A. Knopf; Doubleday; Eerdmans;
    Fortress; T&T Clark; Scribner; Viking; Bantam; St. Martin's Press; Rowman & Littlefield; Praeger; Westview;
    Continuum; Bloomsbury; Allyn & Bacon; Prentice Hall; McGraw-Hill; Holt, Rinehart and Winston; Clarendon;
    Duckworth; Polity; Open University Press; Springer; Reidel; ASP
""")
PLACES = listed("""
    New York; New York; London; London; Oxford; Cambridge; Cambridge, MA; Cambridge, Mass.; Chicago; Boston;
    New York, NY; Washington, DC; Washington, D.C.; Princeton, NJ; Thousand Oaks, CA; Englewood Cliffs, N.J.;
    Berkeley; San Francisco; New Haven; Philadelphia; Toronto; Edinburgh; Harmondsworth; Basingstoke; Abingdon;
    Grand Rapids; Leiden; London and New York; Ann Arbor; Chapel Hill; Ithaca, NY; Minneapolis; Baltimore; Geneva;
    Sydney; Dordrecht; Nashville; Upper Saddle River, NJ; Malden, MA; Lanham, MD; Durham, NC; Reading, Mass.;
    Garden City, N.Y.; Boulder, CO; Newbury Park, Calif.; Cambridge, UK; London, England; Aldershot;
    Berlin, Germany; Paris, France; Ottawa, ON; New Delhi; Cape Town; Belmont, CA; Bloomington and Indianapolis
""")
FOREIGN_PLACES = listed("""
    Paris; Paris; Paris; Paris; Lyon; Bruxelles; Genève; Montréal; Rennes; Toulouse; Berlin; Wien; München;
    Frankfurt am Main; Stuttgart; Tübingen; Opladen; Madrid; Barcelona; México; São Paulo; Roma; Milano; Torino
""")
FOREIGN_PUBLISHERS = listed("""
    Gallimard; Seuil; Éditions du Seuil; PUF; Presses universitaires de France; Armand Colin; La Découverte;
    L'Harmattan; Minuit; Flammarion; Fayard; Dunod; Albin Michel; Odile Jacob; De Boeck; Nathan; Hachette;
    CNRS Éditions; Vrin; Les Belles Lettres; Karthala; Masson; Suhrkamp; C. H. Beck; de Gruyter; Campus; VS Verlag;
    Fink; Vandenhoeck & Ruprecht; Alianza Editorial; Siglo XXI; Fondo de Cultura Económica; Einaudi; Il Mulino;
    Laterza; Les Éditions de Minuit; Presses universitaires de Rennes; La Documentation française; Elsevier Masson;
    Le Seuil; Payot; Plon; Grasset; Dalloz; LGDJ; Economica; ESF; Érès; Lamarre; Cerf; Droz; Actes Sud; Belin; Bordas;
    Reclam; Rowohlt; Fischer; Niemeyer; Metzler; Böhlau; Beltz; Kohlhammer; Mohr Siebeck; Feltrinelli; Cátedra; Paidós
""")
FRENCH_SERIES = listed("""
    coll. « Repères »; coll. Points; Que sais-je ?; Collection U; coll. « Folio essais »; Sciences humaines
""")
FOREIGN_JOURNALS = listed("""
    Revue française de sociologie; Actes de la recherche en sciences sociales; Annales; Esprit; Revue historique;
    Cahiers d'études africaines; L'Homme; Genèses; Politix; Réseaux; Langages; Population; Le Débat;
    Revue d'histoire moderne et contemporaine; Sociologie du travail; Annales de géographie; Historische Zeitschrift;
    Zeitschrift für Soziologie; Geschichte und Gesellschaft; Revista de Occidente; Revista Brasileira de História;
    Cadernos de Saúde Pública; Quaderni storici; Rivista di filosofia; Bulletin de la Société préhistorique française;
    Soins; Le Monde; Sciences humaines; La Revue du praticien; Hermès; Communications; Ethnologie française;
    L'Année sociologique; Revue du Nord; Vingtième Siècle; Droit et société; Éducation permanente; Poétique; Critique
""")
# Each language's articles, nouns, adjectives and joining words, from which titles are strung together.
LANGUAGES = [
    [part.split() for part in language.split(";")]
    for language in (
        """la le les une l'; histoire société politique travail ville mémoire pouvoir enquête théorie pratique langue
        culture espace identité art guerre droit école enfant femmes droits État monde vie temps corps essai étude
        introduction analyse approche recherche système développement formation Moyen-Âge XIXe œuvre
        éducation santé crise origine construction France Europe siècle enjeux soins famille;
        sociale moderne urbaine française publique contemporaine nouvelle critique économique scolaire;
        de de du des et et dans en à sur pour au entre""",
        """die der das eine; Geschichte Gesellschaft Theorie Sprache Politik Arbeit Entwicklung Kultur Wandel Bildung
        Untersuchungen Einführung Grundlagen Deutschland Mittelalter Jahrhundert Beiträge Recht;
        soziale deutschen modernen frühen politische neue; und der des in im zur von für als zwischen""",
        """la el los una o a il; historia sociedad política trabajo ciudad memoria teoría análisis educación desarrollo
        saúde estudo formação storia società ricerca España Brasil; social moderna urbana pública nacional italiana;
        de del y en para sobre da do e della di nel""",
    )
]
GIVEN_NAMES = listed("""
    John; David; Michael; Robert; James; William; Richard; Thomas; Peter; Paul; Mark; Charles; George; Edward;
    Stephen; Andrew; Daniel; Joseph; Christopher; Anthony; Kenneth; Frank; Henry; Alan; Eric; Martin; Ian; Simon;
    Mary; Susan; Elizabeth; Sarah; Anne; Margaret; Judith; Barbara; Linda; Karen; Jane; Laura; Helen; Nancy; Carol;
    Ruth; Emily; Hannah; Rachel; Julia; Alice; Catherine; Pierre; Jean; Michel; Jacques; François; Jean-Pierre; Marie;
    Claude; Philippe; Alain; Sylvie; Hélène; Marie-Claire; Hans; Jürgen; Wolfgang; Klaus; Karl; Ulrike; José; Juan;
    Carlos; María; Luis; João; Giovanni; Marco; Francesca; Hiroshi; Takashi; Yuki; Ahmed; Mohammad; Fatima; Rajesh;
    Priya; Olga; Sergei; Dmitri; Lars; Ingrid; Jan; Piotr; Kwame; Chinua; Ngozi; Tom; Bill; Ann; Amy; Ben; Dan; Max;
    Noam; Walter; Harold
""")
FAMILY_NAMES = listed("""
    van der Berg; de la Torre; García Márquez; van Dijk; von Neumann; Di Matteo; Le Goff; de Souza; O'Connor;
    McDonald; MacKay; Ben-David; Al-Hassan; dos Santos; Pérez-González; Lloyd Jones; Nguyen; Okonkwo; Müller;
    Sørensen; Wiśniewski; Dvořák; Yılmaz; Papadopoulos; Chandrasekhar; Watanabe; Zel'dovich; 't Hooft; Ruiz de Mendoza
""")
CHINESE_FAMILIES = listed("""
    Wang; Li; Zhang; Liu; Chen; Yang; Huang; Zhao; Wu; Zhou; Xu; Sun; Ma; Zhu; Hu; He; Lin; Kim; Lee; Park
""")
SYLLABLES = listed("""
    wei; xiao; ming; jun; hui; jian; hong; yan; li; qing; zhi; hua; ping; yu; feng; xin; jin; soo; young; hyun
""")
HANZI_FAMILIES = "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林"
HANZI = (
    "基于中国的研究分析方法模型系统发展影响技术应用与及其对在水土地城市"
    "经济社会教育环境数据网络结构设计控制特征评价伟明华建文军平"
)
HANZI_ENDINGS = {
    "journal": ("学报", "研究", "科学", "杂志", "通报", "大学学报"),
    "publisher": ("出版社", "大学出版社", "书局"),
}
HANZI_PLACES = listed("北京; 上海; 南京; 武汉; 广州")
MONTHS = listed("""
    January; February; March; April; May; June; July; August; September; October; November; December; Jan; Feb.; Mar;
    Apr.; Jun.; Jul; Aug; Sept.; Oct.; Nov; Dec.; Spring; Summer; Fall; Winter; Jan-Feb; mars; juin; avr; déc
""")
EDITIONS = listed("""
    2nd ed.; 3rd ed.; 4th ed.; 2nd edn; 2nd edition; Second edition; Rev. ed.; 5th Ed.; 2e éd.; 3. Aufl.; 2 vols.
""")
THESES = listed("""
    PhD thesis; Ph.D. thesis; PhD diss.; Ph.D. dissertation; Doctoral dissertation; Master's thesis; Diss.;
    Unpublished doctoral dissertation; M.Sc. thesis; MA thesis; Thèse de doctorat; Dissertation; Thesis
""")
REPORTS = listed("""
    Technical Report; Tech. Rep.; Working Paper; Discussion Paper; Report; Research Report; Technical report
""")
STATUSES = listed("""
    in press; submitted; in preparation; accepted; to be published; unpublished; private communication; in prep.
""")
FORMATS = listed("""
    Video file; Blog post; Motion picture; Computer software; Data set; DVD; Film; Press release; Brochure; CD; Online
""")
BOOK_SERIES = listed("""
    Studies in {}; Cambridge Studies in {}; Oxford Studies in {}; {} Series; Monographs in {}; Advances in {};
    Contributions to {}; The {} Library; Lecture Notes in {}; {} Monograph Series; Texts in {}; New Directions in {}
""")
INSTITUTIONS = listed("""
    University of {place}; {place} University; Department of {subject}, University of {place}; {subject} Institute;
    Dept. of {subject}, {place} University; Institute for {subject}; Center for {subject} Research;
    Ministry of {subject}; {subject} Department, {place} State University; National {subject} Council;
    {subject} Foundation; U of {place}
""")
ORGANISATION_FORMS = listed("""
    National {} Association; {} Council; Department of {}; {} Research Center; American {} Society; {} Inc.; {};
    International {} Agency; The {} Foundation; {} Network; Office of {}; {} Canada
""")
FOREIGN_THESES = listed("""
    Thèse de doctorat; Thèse de doctorat en histoire; Mémoire de master; Mémoire de maîtrise; Thèse; Tesis doctoral;
    Thèse de médecine; Dissertação de mestrado; Tesi di laurea; Diplomarbeit; Mémoire de fin d'études; Rapport
""")
MEDIA = listed("Print; Print; Web; DVD; Film; Kindle edition")

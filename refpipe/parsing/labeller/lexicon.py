"""Classes of words, so that what the labeller learns of one word holds for others that it has never seen."""

_CLASSES = {
    "month": """jan january feb february mar march apr april may jun june jul july aug august sep sept september oct
        october nov november dec december janvier janv fevrier fevr mars avril avr mai juin juillet juil aout septembre
        octobre novembre decembre januar februar marz juni juli oktober okt dezember dez enero febrero marzo abril mayo
        junio julio agosto septiembre octubre noviembre diciembre spring summer autumn fall winter""",
    "editor": """ed eds edd editor editors edited hrsg hg hgg dir dirs coord coords red cura org orgs editeur
        herausgegeben""",
    "translator": """trans transl translated translator translation trad traduit ubers tr introd foreword illus directed
        perf ubersetzt traduction traduccion afterword""",
    "edition": "edn edition aufl auflage edicion edizione revised reprint reprinted repr rpt enlarged",
    "volume": "vol vols volume volumes bd band tome tomo jg jahrgang",
    "issue": "no nr num number issue heft fasc numero suppl supplement pt iss",
    "page": "pp page pages pg pgs pag pags seite seiten",
    "in": "in dans en",
    "and": "and und et & y",
    "particle": "van von der den de del della di da do dos du la le el ten ter",
    "function": """of the for on a an to with from by at as its their into between through during using via is are how
        what why des les un une pour sur au aux die das zur zum im fur uber los las para con il dei nel em""",
    "serial": """journal journals j jour review reviews rev revue revista rivista zeitschrift z annals ann annales
        annalen annual annu bulletin bull letters lett transactions trans acta archives arch archiv quarterly magazine
        mag communications commun comm reports rep advances adv newsletter gazette times cahiers studies notices monthly
        weekly forum series ser jahrbuch boletin bollettino frontiers trends current curr""",
    "abbreviation": """phys chem biol med sci res soc am amer int intl natl nat acad appl math mol clin eng comput
        astron astrophys geophys nucl eur biochem microbiol immunol psychol physiol pharmacol neurosci environ ecol
        genet technol mater stat theor exp syst mech opt anal assoc inst br brit engl surg oncol epidemiol cardiol geol
        econ educ philos polym biophys biotechnol neurol pathol radiol nutr agric bot zool evol dev inf ind mod mon
        gen""",
    "journal": """nature science lancet cell plos pnas jama bmj bmc ieee acm siam apj apjl apjs mnras aj pasp pasj aap
        araa icarus jhep jcap prl prd prb jgr grl embo faseb febs neuron circulation blood biometrika econometrica""",
    "meeting": """proceedings proc procs conference conf symposium symp workshop congress meeting colloquium actes atti
        congres colloque convention seminar""",
    "collection": """handbook encyclopedia encyclopaedia companion dictionary essays readings lecture festschrift
        anthology""",
    "publisher": """press publishers publisher publishing publications publ pub books verlag editions editorial editora
        editore edizioni presses inc ltd co company sons gmbh springer wiley elsevier routledge blackwell sage pergamon
        kluwer mcgraw prentice addison wesley kaufmann erlbaum macmillan penguin norton harper harpercollins palgrave
        gallimard seuil puf dunod suhrkamp gruyter brill reidel plenum crc birkhauser dover freeman longman methuen
        clarendon knopf doubleday houghton mifflin schuster guilford jossey pearson saunders mosby lippincott dekker
        ashgate verso polity harcourt benjamins flammarion fayard harmattan hachette masson teubner nauka up
        vintage pantheon faber scribner scribners viking bantam eerdmans zondervan bloomsbury continuum praeger westview
        rowman littlefield allyn unwin holt rinehart farrar giroux wadsworth cengage heinemann hodder duckworth picador
        anchor dutton putnam ballantine belknap brepols peeters rodopi mouton niemeyer reclam rowohlt metzler beltz
        kohlhammer siebeck vandenhoeck ruprecht einaudi mulino laterza feltrinelli mondadori alianza paidos minuit payot
        plon grasset dalloz vrin karthala larousse bordas boeck decouverte editeurs ediciones llc hmso reilly""",
    "institution": """university univ universite universitat universidad universita institute institut department dept
        college school laboratory lab center centre ministry office agency council commission committee organization
        organisation association society foundation bureau academy museum administration""",
    "group": "collaboration collaborations collab coll consortium team group investigators",
    "genre": """thesis dissertation diss phd msc master masters doctoral these memoire report technical tech preprint
        manuscript unpublished submitted forthcoming accepted preparation patent abstract memo memorandum working
        doctorat maitrise rapport tesis tesi tese dissertacao diplomarbeit habilitation""",
    "access": """retrieved accessed available online web print url consulte disponible viewed cited internet visited
        epub ligne abgerufen zugriff acesso consultado disponivel""",
    "place": """york london paris berlin cambridge oxford boston chicago washington amsterdam heidelberg dordrecht
        princeton philadelphia francisco angeles diego berkeley stanford baltimore toronto montreal tokyo beijing
        shanghai moscow singapore sydney melbourne delhi geneva geneve rome roma milan milano madrid barcelona munich
        munchen frankfurt stuttgart leipzig hamburg vienna wien zurich basel leiden brussels bruxelles stockholm oslo
        copenhagen helsinki prague warsaw budapest lisbon athens edinburgh dublin chichester hoboken englewood cliffs
        hillsdale mahwah thousand oaks boca raton haven ithaca minneapolis seattle vancouver ottawa seoul tucson
        providence cham weinheim tubingen gottingen bloomington durham boulder austin pittsburgh houston atlanta
        harmondsworth basingstoke abingdon aldershot farnham manchester birmingham glasgow bristol leeds sheffield
        malden lanham westport nashville louisville indianapolis detroit denver portland albany urbana rapids arbor
        belmont bethesda rockville arlington canberra brisbane auckland wellington nairobi cairo jerusalem istanbul
        mumbai lyon marseille toulouse bordeaux rennes grenoble strasbourg lille montpellier louvain lausanne quebec
        bern koln bonn wiesbaden darmstadt mainz freiburg munster opladen torino firenze bologna napoli venezia lisboa
        paulo janeiro aires bogota praha warszawa moskva hague londres""",
    "region": """usa uk ny ca ma nj dc il pa tx md ct fl wa mi mn nc va oh calif mass conn germany france italy spain
        japan china canada australia england netherlands switzerland sweden austria belgium india korea brazil russia
        california massachusetts texas illinois pennsylvania florida mich ill ind minn wis tenn az wi tn ga ky nh ri vt
        nm ia ks bc qc nsw ontario ohio michigan virginia carolina colorado arizona scotland ireland mexico brasil
        portugal poland norway denmark finland greece turkey israel zealand""",
    "given": """john david michael robert james william richard thomas peter paul charles george edward stephen steven
        andrew daniel joseph christopher anthony kenneth henry alan eric ian simon brian kevin jeffrey gary timothy
        ronald donald douglas gregory patrick raymond lawrence samuel benjamin matthew jonathan nicholas philip roger
        bruce keith arthur albert alfred walter harold ralph carl fred jack tom tim jim bob joe mike steve chris dan ben
        adam neil mary susan elizabeth sarah sara anne ann anna margaret judith barbara linda karen jane laura helen
        nancy carol ruth emily hannah rachel julia julie alice catherine katherine kathleen patricia jennifer lisa
        deborah rebecca amy joan janet diane ellen christine maria marie pierre jean michel jacques francois claude
        philippe alain bernard andre louis henri yves gilles olivier laurent nicolas christophe dominique sylvie helene
        isabelle francoise nathalie sophie claire hans jurgen wolfgang klaus karl friedrich heinrich wilhelm ernst
        werner andreas stefan ulrich georg jose juan carlos luis antonio manuel miguel pedro joao giovanni giuseppe
        marco paolo giorgio alexander""",
    "medium": "dvd film video blog podcast kindle vhs cd youtube ebook",
    "suffix": "jr sr",
    "ordinal": "st nd rd th first second third fourth fifth sixth seventh eighth ninth tenth",
}

WORD_CLASSES = {word: name for name, words in _CLASSES.items() for word in words.split()}

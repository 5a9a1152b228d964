"""Classes of words, so that what the labeller learns of one word holds for others that it has never seen."""

_CLASSES = {
    "month": """jan january feb february mar march apr april may jun june jul july aug august sep sept september oct
        october nov november dec december janvier janv fevrier fevr mars avril avr mai juin juillet juil aout septembre
        octobre novembre decembre januar februar marz juni juli oktober okt dezember dez enero febrero marzo abril mayo
        junio julio agosto septiembre octubre noviembre diciembre spring summer autumn fall winter""",
    "editor": """ed eds edd editor editors edited hrsg hg hgg dir dirs coord coords red cura org orgs editeur
        herausgegeben""",
    "translator": "trans transl translated translator translation trad traduit ubers tr introd foreword illus directed",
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
        ashgate verso polity harcourt benjamins flammarion fayard harmattan hachette masson teubner nauka""",
    "institution": """university univ universite universitat universidad universita institute institut department dept
        college school laboratory lab center centre ministry office agency council commission committee organization
        organisation association society foundation bureau academy museum administration""",
    "group": "collaboration collaborations collab coll consortium team group investigators",
    "genre": """thesis dissertation diss phd msc master masters doctoral these memoire report technical tech preprint
        manuscript unpublished submitted forthcoming accepted preparation patent abstract memo memorandum working""",
    "access": """retrieved accessed available online web print url consulte disponible viewed cited internet visited
        epub""",
    "place": """york london paris berlin cambridge oxford boston chicago washington amsterdam heidelberg dordrecht
        princeton philadelphia francisco angeles diego berkeley stanford baltimore toronto montreal tokyo beijing
        shanghai moscow singapore sydney melbourne delhi geneva geneve rome roma milan milano madrid barcelona munich
        munchen frankfurt stuttgart leipzig hamburg vienna wien zurich basel leiden brussels bruxelles stockholm oslo
        copenhagen helsinki prague warsaw budapest lisbon athens edinburgh dublin chichester hoboken englewood cliffs
        hillsdale mahwah thousand oaks boca raton haven ithaca minneapolis seattle vancouver ottawa seoul tucson
        providence cham weinheim tubingen gottingen bloomington durham boulder austin pittsburgh houston atlanta""",
    "region": """usa uk ny ca ma nj dc il pa tx md ct fl wa mi mn nc va oh calif mass conn germany france italy spain
        japan china canada australia england netherlands switzerland sweden austria belgium india korea brazil russia
        california massachusetts texas illinois pennsylvania florida""",
    "suffix": "jr sr",
    "ordinal": "st nd rd th first second third fourth fifth sixth seventh eighth ninth tenth",
}

WORD_CLASSES = {word: name for name, words in _CLASSES.items() for word in words.split()}

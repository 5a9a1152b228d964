"""Citation styles as templates, each with its share of the generated references.

{slot} is a value from values.py or people.py, <a|b> is one of a and b, and <a> is a or nothing.
"""

_ID = "<||||, arXiv:1504.01234| [arXiv:hep-th/9901001]|, doi:10.1000/x1>"
_ASTRO = "{author:family_initials}<,|,||.|:> {year}<|||a|b>"
_PHYSICS = "{author:initials_family}"
_ANY = "{author:any}"
_IMPRINT = "<{place}: {publisher}|{place}: {publisher}|{publisher}, {place}|{publisher}|{place}, {publisher}>"
_EDITION = "<|||| {edition}.>"
_SERIES = "<||||| {series}<,|> <vol. |no. |>{volume}.>"
_TRANSLATED = "<|||||| {translator}.>"
_WEB = "<{access}.|Retrieved from|Available at:|Retrieved {month} {day}, {other_year}, from|[Online]. Available:|> http://a.org/b"

STYLES = {
    "astronomy": (12, [
        f"{_ASTRO}, {{astro}}, {{volume}}, {{page}}<|||.>{_ID}",
        f"{_ASTRO}, {{astro}}, {{volume}}, {{page}}",
        f"{_ASTRO}<,|.> {{astro}}<,|> {{volume}}<,|:> <{{page}}|{{pages}}><.>",
        "{author:family_initials} ({year})<.|,|> {astro}<,|> {volume}, <{page}|{pages}><.>",
        f"{_ASTRO}, {{astro}}<,|> <{{status}}|({{status}})>{_ID}",
        f"{_ASTRO}, <arXiv e-prints, arXiv:1504.01234|{{status}}|preprint (arXiv:1504.01234)>",
    ]),
    "astronomy books": (3, [
        f"{_ASTRO}, {{book}}<, {{edition}}> ({{place}}: {{publisher}})<, {{page}}>",
        f"{_ASTRO}, {{book}}. {{publisher}}<, {{place}}>",
        f"{_ASTRO}, in <{{series}}<, Vol.|> {{volume}}, >{{collection}}, ed<s>. {{editor:initials_family}}"
        "< ({place}: {publisher})>, <p. >{page}",
        f"{_ASTRO}, in {{editor:family_initials}}, ed<s>, <{{series}} Vol. {{volume}}, >{{collection}}."
        "< {publisher}, {place},> p. {page}",
        f"{_ASTRO}, in {{series}}, Vol. {{volume}}, <{{other_title}}, >ed. {{editor:initials_family}}, {{pages}}",
        f"{_ASTRO}, {{thesis}}, {{university}}",
        f"{_ASTRO}, <{{series}}|{{collection}}>, {{volume}}, {{page}}",
    ]),
    "physics": (10, [
        f"{_PHYSICS}<,|,|:> {{physics}} {{volume}}, <{{page}}|{{page}}|{{pages}}><||||||||(E)|(R)> ({{year}})<.>{_ID}",
        f"{_PHYSICS}<,|,|:> {{physics}} {{volume}} ({{year}})<,|||> <{{page}}|{{pages}}><.>{_ID}",
        f"{_PHYSICS}, {{physics}} {{lettered_volume}}<, {{page}} ({{year}})| ({{year}}) {{page}}>.{_ID}",
        f"{_PHYSICS}<,|:> <{{title}},|“{{title}},”|\"{{title}}\",> {{physics}} <{{volume}}|{{lettered_volume}}>"
        f"< ({{year}})<, no. {{issue}},|||> {{pages}}|, {{page}} ({{year}})>{_ID}.",
        f"{_PHYSICS}, {{title}}, {{abbreviated}} {{volume}}< ({{issue}})> ({{year}}) {{pages}}.",
        f"{_PHYSICS}, <{{title}}, |“{{title}},” |>arXiv:1504.01234< ({{year}})>.",
        f"{_PHYSICS}<,|,|:> {{book}}<, {{edition}}> ({{publisher}}, <{{place}}, >{{year}})<|||, p. {{page}}>.",
        f"{_PHYSICS}, <{{title}}, >in {{collection}}, edited by {{editor:initials_family}} ({{publisher}}, "
        "<{place}, >"
        "{year})<,> <Vol. {volume}, ><p. {page}|pp. {pages}>.",
        f"{_PHYSICS}<, {{status}}| ({{status}})|, {{thesis}}, {{university}}>< ({{year}})>.",
        "<{physics} |{physics} |>{volume}<, {page} ({year})| ({year}) {page}><.>",
        f"{_PHYSICS}, <{{title}}, >{{monthly}} <{{month_issue}} ({{year}}) {{padded}}|{{month_issue}}, {{padded}} "
        "({year})"
        "|{month_volume} ({year}) {padded}|{month_volume}, {padded}< ({year})>><.>",
        f"{_PHYSICS}<,|:> <{{astro}}|{{physics}}>, {{volume}}, <{{page}}|{{pages}}>, {{year}}<.>",
        "{volume}, {page}, {year}",
        "{year}, {astro}, {volume}, {page}",
        f"{_ANY}<,|> {{year}} <{{title}} >{{physics}} {{volume}} <{{page}}|{{pages}}>",
        f"{_ANY}< {{title}}> ({{year}}) {{physics}} <{{volume}}|{{lettered_volume}}> {{page}}",
    ]),
    "chemistry": (4, [
        "{author:semicolons}< {title}.> {abbreviated} {year}, {volume}<|| ({issue})>, <{page}|{pages}>.",
        f"{_PHYSICS}, {{abbreviated}}<,|> {{year}}, {{volume}}, <{{page}}|{{pages}}>.",
        "{author:semicolons} {book}<, {edition}>; {publisher}: {place}, {year}<; pp {pages}>.",
        "{author:semicolons} <{title}. >In {collection}; {editor:semicolons}, Eds.; {publisher}: {place}, {year}; "
        "<Vol. {volume}, >pp {pages}.",
    ]),
    "scopus": (8, [
        "{author:scopus_old}, <{title} |{title} |>({year}) {journal}, {volume}< ({issue})>, <pp. {pages}|p. {page}>"
        "<||||. , {code}|, {code}|. , {place}|. , {month}|. , art. no. {article}>",
        "{author:scopus_old}, {title} ({year}) {journal}<, {volume}< ({issue})><, art. no. {article}>>",
        "{author:scopus_old}, ({year}) {book}<, p. {page}><. , |, , >"
        "<{place}: {publisher}|{publisher}, {place}|{edition} {publisher} {place}|>",
        "{author:scopus_old}, {title} ({year}) <{collection}|{meeting}>, pp. {pages}"
        "<. , {editor:scopus_old} (<e|E>ds<.>)<, {place}: {publisher}>|. , {publisher}, {place}|>",
        "<{title} >({year}) {journal}, {volume}, pp. {pages}",
        "{author:scopus_old}, ({year}) <{physics}|{journal}>, {volume}<| ({issue})><|. , {code}>",
        "{author:scopus_new}, <{title}, |{title}, |{title}, |>{journal}, {volume}, <{issue}, >"
        "<pp. {pages}, |pp. {pages}, |>({year})",
        "{author:scopus_new}, {title}, {journal}, {volume}, <{issue}, ><pp. {pages}, >({year})",
        "{author:scopus_new}, {book}, <|||pp. {pages}, >({year})",
        "{author:scopus_new}, {title}, <{collection}|{meeting}>, <pp. {pages}, >({year})",
    ]),
    "vancouver": (7, [
        "{author:vancouver}. {title}. {journal}<.|> {year}<|| {month}| {month} {day}>;<| >{volume}"
        "<({issue})|({issue})|| Suppl {issue}>:<{pages}|{pages}|{page}>.<||||| {access}.>",
        "{author:vancouver}. {title}. {journal}<| [Internet]>. <{day} >{month} {year};{volume}({issue}):{pages}.",
        "{author:vancouver} ({year}) {title}. {journal} {volume}<({issue})>:<| >{pages}<.>",
        "{author:vancouver}: {title}. {journal} {year}, {volume}<({issue})>:{pages}.",
        f"{{author:vancouver}}. {{book}}.{_EDITION} {{place}}: {{publisher}}; {{year}}.<|| {{extent}} p.>",
        f"{{author:vancouver}} ({{year}}) {{book}}<, {{edition}}>. {_IMPRINT}<.>",
        "{author:vancouver}. {title}. In: {editor:vancouver}, editor<s>. {collection}. {place}: {publisher}; {year}. "
        "p. {pages}.",
        "{author:vancouver} ({year}) {title}. In: {editor:vancouver} (ed<s>) {collection}<, vol {volume}>. "
        "{publisher}, {place}, pp {pages}",
        "{author:vancouver}<.|:> {title}<.|.|| [{language}].> {journal} <{year}; "
        "{volume}:{pages}|{volume}:{pages}, {year}>.",
        "{author:vancouver}. {title}<[J]|>. {journal}, {year}, {volume}({issue}): {pages}.",
        "{author:vancouver}. {title}. {journal}. {year}<.|;< >{volume}.|;{volume}({issue}).| {month} {day}.|; "
        "{status}.>",
    ]),
    "author and date": (14, [
        "{author:family_initials} ({year}<||||a|, {month}>). {title}. {journal}, {volume}<({issue})| ({issue})|>, "
        "<{pages}|{pages}|{pages}|{page}|Article {article}>.",
        f"{_ANY}<,|.|> <{{year}}|({{year}})><.|,|:|> <{{title}}.|{{title}},|‘{{title}}’,|'{{title}}',|“{{title}}.”"
        "|\"{title}\",> {journal}<,|.|> <{volume}|{volume}({issue})|{volume} ({issue})|{volume}, no. {issue}"
        "|<v|V>ol. {volume}<, <n|N>o. {issue}>><: |:|, |, pp. |, p. >{pages}.",
        f"{_ANY}<,|.|> <{{year}}|({{year}})><.|.|,|:|> {{book}}<.|.|,|.| ({{edition}}).>{_TRANSLATED}{_SERIES} "
        f"{_IMPRINT}.",
        f"{_ANY}<.|> <{{year}}|({{year}})>. {{book}}. {_IMPRINT}<.|.|, {{extent}} p<p>.>",
        f"{{editor:any}}< (Ed<s>.)| (ed<s><.>)|, ed<s>.><.|> <{{year}}|({{year}})><.|> {{book}}. {_IMPRINT}.",
        "{author:family_initials} ({year}). {title}. In {editor:initials_family} (Ed<s>.), {collection} "
        f"(<||Vol. {{volume}}, |{{edition}}, >pp. {{pages}}). {_IMPRINT}.",
        f"{_ANY}<,|.|> <{{year}}|({{year}})><.|,|> <{{title}}.|‘{{title}}’,|“{{title}}.”|{{title}},> <In|In:|in> "
        f"{{editor:any}}< (ed<s><.>)<,|.|>|, ed<s>.,> {{collection}}<. {_IMPRINT}<, pp. {{pages}}|, {{pages}}|: "
        "{pages}|>"
        f"|, <pp. >{{pages}}. {_IMPRINT}>.",
        f"{_ANY}<.|> {{year}}. <{{title}}.|“{{title}}.”> In {{collection}}<, edited by|, ed<s>.|. Ed.> "
        f"{{editor:given_family}}, <pp. >{{pages}}. {_IMPRINT}.",
        f"{_ANY}<.|> {{year}}. “{{title}}.” Pp. {{pages}} in {{collection}}, edited by {{editor:initials_family}}. "
        f"{_IMPRINT}.",
        f"{_ANY} ({{year}}). {{title}}<. {{thesis}}, {{university}}<, {{place}}>| ({{thesis}}). {{university}}<, "
        "{place}>"
        "|. {report}. {place}: {university}|. {paper_at} {meeting}, {place}<, {month} {days}>>.",
        f"<{_ANY}|{{organisation}}><.|> ({{year}}<||, {{month}} {{day}}>). {{title}}.< {{newspaper}}.> {_WEB}",
        f"{{organisation}}<.|,|> <({{year}})|{{year}}>. <{{book}}|{{title}}>. <{{report}}. >{_IMPRINT}.",
    ]),
    "humanities": (14, [
        f"{{author:family_given}}. {{book}}.<|||| <Ed.|Edited by> {{editor:given_family}}.>{_TRANSLATED}{_EDITION}"
        f"{_SERIES} <{{place}}: {{publisher}}|{{place}}: {{publisher}}|{{publisher}}|{{place}}>, {{year}}.<|| "
        "{medium}.>",
        "{author:family_given}. <“{title}.”|\"{title}.\"|‘{title}’.> {journal}<||,> <{volume}|{volume}.{issue}"
        "|{volume}, no. {issue}|{volume}/{issue}> (<||{month} >{year})<:|:|,> {pages}.<|| {medium}.>",
        "{author:family_given}. <“{title}.”|\"{title}.\"> {journal}, vol. {volume}, no. {issue}, <{month} >{year}, "
        "pp. {pages}.",
        "{author:family_given}. <“{title}.”|\"{title}.\"> <In >{collection}<. Ed<s>.|, edited by|. Edited by|, ed.> "
        "{editor:given_family}<. {place}: {publisher}, {year}. {pages}|, {pages}. {place}: {publisher}, {year}>.",
        "<{author:family_given}. |{author:family_given}. |><“{title}.”|\"{title}.\"> {newspaper}<,|.|> "
        f"<{{day}} {{month}} {{year}}|{{month}} {{day}}, {{year}}><.|: {{page}}.|, {{page}}.|. {{medium}}. "
        f"{{access}}.|. {_WEB}>",
        "{editor:family_given}, ed<s>. {book}. {place}: {publisher}, {year}.",
        "<{author:given_family}|{author:any}>, {book}<||||, {translator}|, {edition}|, ed. {editor:given_family}> "
        "(<{place}: {publisher}|{place}: {publisher}|{place}|{publisher}>, {year})<||, {page}|, p. {page}|, pp. "
        "{pages}>.",
        "<{author:given_family}|{author:any}>, <“{title},”|‘{title}’,|\"{title},\"> {journal}<,|> {volume}"
        "<, no. {issue}|:{issue}|> (<||{month} >{year})<: |, |, pp. ><{pages}|{page}>.",
        "<{author:given_family}|{author:any}>, <“{title},”|‘{title}’,> in <{collection}, ed<s>. {editor:given_family}"
        "|{editor:any}< (ed<s>.)|, ed<s>.>, {collection}> ({place}<: {publisher}>, {year}), <pp. >{pages}.",
        "{author:family_given}. <“{title}.”|{book}.> {thesis}, {university}, {year}.",
        "{author:given_family}, {title}, {volume} {abbreviated} {page}<, {other_page}> ({year}).",
        f"<{{book}}|{{title}}>. <{_IMPRINT}, |{{publisher}}, >{{year}}.<| {{medium}}.| {_WEB}>",
    ]),
    "continental": (7, [
        f"<{{author:capitals}}|{_ANY}><,|.|, {{year}},| ({{year}}),> {{foreign_book}}<,|.> <|||{{edition}}<,|.> >"
        "{foreign_place}<,| :|:> {foreign_publisher}<|||, {french_series}><, {year}|><|||<,|.> {extent} p>.",
        f"<{{author:capitals}}|{_ANY}><,|.> {{foreign_book}}<,|.> {{foreign_place}}<,| :|:> "
        "{foreign_publisher}, {year}"
        "<||<,|.> {extent} p|, p. {pages}>.<||| ({french_series}).>",
        f"<{{author:capitals}}|{_ANY}>, <« {{foreign_title}} »|«{{foreign_title}}»|{{foreign_title}}><,|.> <||in "
        "|dans >"
        "{foreign_journal}, <<vol. {volume}, >n<°|o> {issue}, <{month} >{year}|{year}, vol. {volume}<, n° {issue}>"
        "|t. {volume}, {year}|{volume}, {year}>, p<p>. {pages}.",
        f"<{{author:capitals}}|{_ANY}><,|> <({{year}})|{{year}}><,|.> <« {{foreign_title}} »,|{{foreign_title}}.> "
        "{foreign_journal}, <vol. {volume}, n° {issue}|{volume}({issue})|{volume}>, <p<p>. >{pages}.",
        f"<{{author:capitals}}|{_ANY}>, « {{foreign_title}} », <in|dans> {{editor:any}} (<dir|éd|éds|coord>.), "
        "{foreign_collection}, {foreign_place}, {foreign_publisher}, {year}, p. {pages}.",
        f"{_ANY}<:| ({{year}}):> {{foreign_title}}<.|,> <I|i>n: <{{editor:any}} (<Hrsg|Hg>.)<:|,> "
        "{foreign_collection}"
        "<.|,> {foreign_place}<: {foreign_publisher}>< {year}>|{foreign_journal} {volume}< ({year})><, H. {issue}>>, "
        "S. {pages}.",
        f"{_ANY}<:|,> {{foreign_book}}<.|,> <|||{{edition}}, >{{foreign_place}}<: {{foreign_publisher}}><,|> {{year}}.",
        "{author:scopus_new} <{title}|{foreign_title}> // {journal}. <|– >{year}. <|– ><Т|Vol>. {volume}<.|,> "
        "<№ {issue}. ><|– ><С|P>. {pages}.",
        "{author:capitals}. {foreign_title}. {foreign_journal}, <{foreign_place}, >v. {volume}, n. {issue}, p. "
        "{pages}, "
        "<{month} >{year}.",
    ]),
    "engineering": (7, [
        f"{_PHYSICS}, <“{{title}},”|\"{{title}},\"> {{journal}}, vol. {{volume}}, <no. {{issue}}, >"
        "<pp. {pages}, <{month} >{year}|pp. {pages}, {year}|<{month} >{year}, Art. no. {article}>.",
        f"{_PHYSICS}, <“{{title}},”|\"{{title}},\"> in {{meeting}}, <{{place}}, ><{{month}} >{{year}}, pp. {{pages}}.",
        "{author:given_family}. {year}<|||a>. {title}. In {meeting}<, pages {pages}><, {place}><, {month}>.<|| "
        "{publisher}.>",
        f"<{{author:given_family}}|{_PHYSICS}>. {{title}}. In <||{{editor:given_family}}, editor<s>, >{{meeting}}, "
        "<||volume {volume} of {series}, ><pages {pages}<. {publisher}|>, >{year}.",
        "<{author:given_family}|{author:any}>. {title}. {journal}, {volume}<({issue})>:{pages}, <{month} >{year}.",
        f"<{{author:given_family}}|{_PHYSICS}>. <{{title}}. <{{report}}|{{thesis}}>, {{university}}|{{book}}. "
        "{publisher}>"
        "<, {place}>, {year}.",
        "{author:family_initials}: {title}. In: <{editor:family_initials} (eds.) >{meeting}. <{series}, vol. "
        "{volume}, >"
        "pp. {pages}. {publisher}<, {place}> ({year})",
        "{author:family_initials}: {title}<. {journal} {volume}<({issue})>, {pages} ({year})|, {abbreviated}, "
        "{volume}, "
        "{pages}, {year}.>",
        "{author:family_initials} {title}. {journal} {volume}, {pages} ({year}).",
        "{author:family_initials}, {title}<|| ({language})><.|,> {journal}, v. {volume}, <p|pp>. {pages}<.|,> {year}.",
        "{author:family_given} ({year}). <“{title}”|\"{title}\">. In: {journal} {volume}<.{issue}|. {issue}|>, "
        "pp. {pages}.",
        "{author:spaced} {year} <{title} |>{abbreviated} {volume} <{pages}|{page}>",
        "{author:family_initials}, {year}: {title}. {abbreviated}, {volume}, {pages}.",
        f"{_ANY} ({{year}}). <{{book}}|\"{{book}}\">, volume {{volume}} of <{{series}}|\"{{series}}\">. {_IMPRINT}.",
    ]),
    "chinese": (1, [
        "{author:hanzi}. {hanzi_title}[J]. {hanzi_journal}, {year}, {volume}({issue}): {pages}.",
        "{author:hanzi}. {hanzi_title}[M]. {hanzi_place}: {hanzi_publisher}, {year}<: {pages}>.",
        "{author:hanzi}<,|.> {year}. {hanzi_title}. {hanzi_journal}, {volume}<({issue})>: {pages}",
    ]),
}  # fmt: skip

"""Styles for what is not a research article: books, chapters, reports, theses, magazines, web pages and recordings.

Their makers follow no one manual, so these templates vary more than those of styles.py, whose notation they share.
"""

_NAMES = "<{author:any}|{author:any}|{author:family_given}|{author:given_family}>"
_WHO = f"<{_NAMES}|{_NAMES}|{{organisation}}>"
_FRENCH = "<{author:capitals}|{author:capitals}|{author:any}|{author:bracketed}|{author:full_stops}>"
_DATED = "<. {year}.|. ({year}).| ({year}).| ({year})| ({year}),|, {year}.|, {year},| {year}.| ({year}):| [{year}]>"
_IMPRINT = "<{place}: {publisher}|{place}: {publisher}|{place}: {publisher}|{publisher}, {place}|{publisher}|{place}>"
_DAY = "<{day} {month} {year}|{month} {day}, {year}|{month} {year}|{year}>"
_URL = "http://a.org/b"
_ONLINE = (
    f"<{_URL}|{_URL}.|Retrieved from {_URL}|Available <at|from>: {_URL} <[{{access}}]|({{access}})>.|{{access}}. {_URL}"
    f"|{_URL} ({{access}}).|Web. {{access}}.|[Online]. Available: {_URL}|Retrieved {{month}} {{day}}, {{other_year}}, "
    f"from {_URL}>"
)
_HELPERS = "<{translator}|{translator}|<Ed.|Edited by|Eds.> {editor:given_family}|{edition}|{edition}>"
_QUOTED = '<“{title}.”|"{title}."|“{title}”.|‘{title}’.|"{title}".>'
_QUOTED_ON = '<“{title},”|"{title},"|“{title}”,|‘{title}’,|\'{title}\',|"{title}",>'
_NUMBER = "<no. |No. |n°|n° |nº |Nr. |Issue |no |N° >{serial_issue}"
_EDITED = "{editor:any}< (ed<s>.)| (Ed<s>.)| (ed<s>)|, ed<s>.|, editor<s>>"
_FOREIGN_IMPRINT = "{foreign_place}< :|:|,> {foreign_publisher}"

WIDER_STYLES = {
    "books": (14, [
        f"{_NAMES}{_DATED} {{book}}. {_IMPRINT}<.|.|>",
        f"{_WHO}{_DATED} {{book}}<.|.|,> <||{_HELPERS}. >{_IMPRINT}.",
        f"{_NAMES}. {{book}}. <||{_HELPERS}. >{_IMPRINT}, {{year}}.<||| {{medium}}.>",
        f"{{author:family_given}}. {{book}}. {_HELPERS}. <||{{edition}}. >{{place}}: {{publisher}}, {{year}}.",
        f"{{author:family_given}}. {{book}}, <ed.|edited by> {{editor:given_family}}. {_IMPRINT}, {{year}}.",
        f"{_NAMES}, {{book}}<,|,|.> {_IMPRINT}<,|,|> {{year}}<.|.|;|>",
        f"{_NAMES}, {{book}}<|,> (<|||{{edition}}; >{{place}}<: {{publisher}}|: {{publisher}}|>, {{year}})"
        "<.|.|, {page}.|, {pages}.|, {roman}.>",
        f"{_EDITED}<,|.> {{book}}<. {_IMPRINT}, {{year}}| ({_IMPRINT}, {{year}})>.",
        f"{_NAMES}<. {{book}}. {{book_series}}< {{volume}}>. {_IMPRINT}, {{year}}"
        f"|{_DATED} {{book}}. {{book_series}}<<,|> <vol. |>{{volume}}>. {_IMPRINT}>.",
        f"{_NAMES}. {{book}}. <Vol.|Volume> {{small_volume}}<.|,> {_IMPRINT}, {{year}}.",
        f"{_NAMES}<. {{year}} [{{first_year}}].| ({{year}} [{{first_year}}]).|. {{year}}.> {{book}}. {_IMPRINT}."
        "< ({reprint})>",
        f"{{book}}. <|{_HELPERS}. >{_IMPRINT}, {{year}}.<|| {{medium}}.>",
        f"{{book}}<.|> ({{year}}). {_IMPRINT}.",
        f"{{author:one_name}}<. {{book}}. <{_HELPERS}. >{_IMPRINT}, {{year}}|{_DATED} {{book}}. {_IMPRINT}>.",
        f"{_NAMES}<, {{book}}<,|.> {{publisher}}, <{{place}}, >{{year}}|{_DATED} {{book}}. {{publisher}}>.",
        f"{_NAMES}<, {{book}} {{place}}: {{publisher}}, {{year}}| ({{year}}) {{book}} {{place}}: {{publisher}}><.>",
        f"{_WHO}<{_DATED} {{book}}|<.|,> {{book}}<.|,> {{year}}>.",
    ]),
    "chapters": (7, [
        f"{_NAMES}{_DATED} <{{title}}.|{_QUOTED}|{_QUOTED_ON}> <In|In:|in> {_EDITED}<,|.|:|> {{collection}}"
        f"<. {_IMPRINT}<, pp. {{pages}}|. {{pages}}|. pp. {{pages}}|>|, <pp. >{{pages}}. {_IMPRINT}"
        f"| (pp. {{pages}}). {_IMPRINT}|, {_IMPRINT}, <pp. >{{pages}}>.",
        f"{_NAMES}. <{_QUOTED} <In >|{{title}}. In<:> >{{collection}}. <{_HELPERS}. >{_IMPRINT}, {{year}}"
        "<. {pages}|, pp. {pages}|>.<|| {medium}.>",
        f"{_NAMES}, {_QUOTED_ON} <in |in |>{{collection}}, <<edited by|ed.|eds.|ed. by> {{editor:given_family}}, >"
        f"{_IMPRINT}, {{year}}<, <pp. >{{pages}}>.",
        f"{_NAMES}, {_QUOTED_ON} <({{pages}}) |||>in {_EDITED}, {{collection}}, {_IMPRINT}, {{year}}.",
        f"{_NAMES}{_DATED} <{{title}}.|{_QUOTED}> In<:> {{collection}}<,|.> <<pp. >{{pages}}. >{_IMPRINT}.",
    ]),
    "loosely cited articles": (5, [
        f"{_NAMES}, {_QUOTED_ON} <in |||>{{acronym}}, <||{{place}}, >{{year}}<|, pp. {{pages}}>.",
        f"{_NAMES}{_DATED} <{{title}}.|{_QUOTED}> {{journal}}.<|| {{status}}.| doi:10.1000/x1>",
        f"{_NAMES}, <{{title}},|{_QUOTED_ON}> {{journal}}<,|> <{{volume}}|{{roman_volume}}><|:{{issue}}|/{{issue}}"
        "|.{issue}|, no. {issue}> ({year})<, |: |, pp. >{pages}.",
        f"{_NAMES}{_DATED} <{{title}}|{{foreign_title}}>. <{{journal}}|{{foreign_journal}}|{{abbreviated}}><,|> "
        "{volume}<. |: |, |({issue}). |:{issue}, >{pages}.",
        "{author:given_family}: <{title}|{foreign_title}><,|.> <in: |In: |><{journal}|{foreign_journal}> {volume} "
        "({year})<,|> <S. |>{pages}.",
        f"{_NAMES} {{year}} <{{title}}. {{journal}} {{volume}}<({{issue}})>:< >{{pages}}|{{book}}. {_IMPRINT}>.",
        f"{{year}}<.|> <{{title}}. {{journal}} {{volume}}: {{pages}}|{{book}}. {_IMPRINT}>.",
    ]),
    "reports and theses": (4, [
        f"{_WHO}{_DATED} <{{title}}.|{{book}}.|{_QUOTED}> <{{report}}<,|.> ><{{institution}}<, {{place}}>"
        f"|{{place}}: {{institution}}>.<|| {_ONLINE}>",
        f"{_NAMES}<. {{title}}.|, {_QUOTED_ON}> <{{report}}, {{institution}}|{{institution}}, {{report}}"
        "|{thesis}, {institution}>, <{place}, ><{month} >{year}.",
        f"{_NAMES}{_DATED} <{{title}}|{{book}}><. {{thesis}}<,|.>| ({{thesis}}).| [{{thesis}}].> "
        "<{institution}<, {place}>|{place}: {institution}>.",
        f"{_NAMES}. <{{title}}.|{_QUOTED}> <{{paper_at}} {{meeting}}, {{place}}|{{status}}>, {_DAY}.",
        f"{_WHO}<{_DATED} {{title}}. {{patent}}|. {{title}}. {{patent}}, {_DAY}>.",
        f"{_FRENCH}<.|,> {{foreign_book}}<.|,> {{foreign_thesis}}<.|,> <{{foreign_place}} : >{{foreign_university}}"
        "<,| ;> {year}<, {extent} p>.",
    ]),
    "magazines and the web": (7, [
        f"{_WHO}<.|> ({{year}}<|, {{month}} {{day}}|, {{month}}>). <{{title}}|{{book}}><||| [{{format}}]>. {_ONLINE}",
        f"{_WHO}{_DATED} <{{title}}.|{_QUOTED}> <{{newspaper}}|{{journal}}><.|, {{month}} {{day}}.> {_ONLINE}",
        f"<{_NAMES}. >{_QUOTED} {{newspaper}}<. {{publisher}},|,|.|> {_DAY}.< {_ONLINE}>",
        f"<{_WHO}. ><{{title}}.|{{book}}.|{_QUOTED}> <{{year}}. >{_ONLINE}",
        f"{_NAMES}, {_QUOTED_ON} {{newspaper}}<, {_DAY}| ({_DAY})><|, p. {{page}}|, {{page}}|, {_URL}>.",
        f"{_NAMES}<.|> ({{year}}, {{month}}< {{day}}>). {{title}}. {{newspaper}}<, p<p>. {{page}}|, {{pages}}|>.",
        f"{_NAMES}, <{{title}},|{_QUOTED_ON}> {{journal}}<,|,|> {_NUMBER}<, {{year}}| (<{{month}} >{{year}})>"
        "<, |, pp. |: >{pages}<.>",
        f"{_NAMES}{_DATED} <{{title}}.|{_QUOTED}> {{journal}}, {_NUMBER}<, |, pp. |: >{{pages}}.",
        "{author:vancouver}. {title} [Internet]. <{place}: {publisher}; >{year} [cited {other_year} {month} {day}]. "
        f"Available from: {_URL}",
        "{book}. <Dir.|Directed by> {director}. <Perf. {director}. >{publisher}, {year}.< {format}.>",
        f"{_NAMES}{_DATED} {{book}} [{{format}}]. {_IMPRINT}.",
    ]),
    "continental books and magazines": (7, [
        f"{_FRENCH}<.|,> {{foreign_book}}<.|,> <|||{{edition}}. >{_FOREIGN_IMPRINT}, {{year}}<|<.|,> {{extent}} p>.",
        f"{_FRENCH}{_DATED} {{foreign_book}}<.|,> <{_FOREIGN_IMPRINT}|{{foreign_publisher}}, {{foreign_place}}"
        "|{foreign_place}>.",
        f"{_FRENCH}, {{foreign_book}}, <{{foreign_publisher}}, >{{foreign_place}}<,|> {{year}}<.|;|, p. {{pages}}.>",
        f"{_FRENCH}<. {{foreign_title}}.|, « {{foreign_title}} »,> {{foreign_journal}}, <<{{month}} >{{year}}, "
        f"{_NUMBER}|{_NUMBER}, <{{month}} >{{year}}|{{day}}/{{two_digits}}/{{year}}<, {_NUMBER}>|{_DAY}>"
        "<,|.> p<p>.< >{pages}.",
        f"{_FRENCH}{_DATED} <{{foreign_title}}<.|,>|« {{foreign_title}} »,> <in |>{{foreign_journal}}, {_NUMBER}"
        "<, p<p>. | : >{pages}.",
        f"{_FRENCH}{_DATED} <{{foreign_title}}<.|,>|« {{foreign_title}} »,> <In|in|In :|Dans> "
        f"<{{editor:any}}< (dir.)| (éd.)| (Hrsg.)| (a cura di)>, >{{foreign_collection}}<,|.> {_FOREIGN_IMPRINT}"
        "<, <p|pp|S>. {pages}>.",
        f"<{_FRENCH}|{{organisation}}>. {{foreign_book}}<| [en ligne]>. <{_FOREIGN_IMPRINT}, >{{year}}. "
        f"<Disponible sur :|URL :|En ligne :> {_URL} <({{access}})>",
    ]),
}  # fmt: skip

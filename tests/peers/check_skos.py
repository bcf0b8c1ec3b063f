"""Prints what breaks an integrity condition of the SKOS Reference, in each file of N-Triples."""

import sys

from pyoxigraph import RdfFormat, Store

ABOVE = "(skos:broader|^skos:narrower|skos:broadMatch|^skos:narrowMatch)+"
LINK = "skos:broader|skos:narrower|skos:related|skos:exactMatch|skos:closeMatch"
LABELS = "VALUES ?p { skos:prefLabel skos:altLabel } VALUES ?q { skos:altLabel skos:hiddenLabel }"
# Both ends of a semantic relation are concepts, whether that is stated or not.
CONDITIONS = {
    "S9": f"?a a skos:ConceptScheme . {{ ?a a skos:Concept }} UNION {{ ?a {LINK}|^({LINK}) ?b }}",
    "S13": f"{LABELS} ?a ?p ?b ; ?q ?b FILTER(?p != ?q)",
    "S14": "?a skos:prefLabel ?b, ?c FILTER(!sameTerm(?b, ?c) && LCASE(LANG(?b)) = LCASE(LANG(?c)))",
    "S27": f"?a {ABOVE} ?b FILTER EXISTS {{ ?a skos:related|^skos:related ?b }}",
    "S37": "?a a skos:Collection, ?b FILTER(?b IN (skos:Concept, skos:ConceptScheme))",
    "S46": "?a skos:broadMatch|skos:narrowMatch|skos:relatedMatch ?b ."
    " ?a (skos:exactMatch|^skos:exactMatch)+ ?b",
    "scheme": "?a a skos:Concept FILTER NOT EXISTS { ?a skos:inScheme [ a skos:ConceptScheme ] }",
}

for path in sys.argv[1:]:
    store = Store()
    store.load(path=path, format=RdfFormat.N_TRIPLES)
    for name, pattern in CONDITIONS.items():
        query = f"PREFIX skos: <http://www.w3.org/2004/02/skos/core#> SELECT * {{ {pattern} }}"
        for row in store.query(query):
            print(name, row["a"], row["b"])

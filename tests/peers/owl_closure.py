"""Writes the OWL 2 RL closure of an N-Triples file to standard output."""

import sys

import owlrl
import rdflib

graph = rdflib.Graph().parse(sys.argv[1], format="nt")
owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
# The rules also describe literals, which RDF cannot write as subjects.
for triple in [triple for triple in graph if isinstance(triple[0], rdflib.Literal)]:
    graph.remove(triple)
graph.serialize(sys.stdout.buffer, format="nt", encoding="utf-8")

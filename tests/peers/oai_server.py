"""Serves the records of a JSON file over OAI-PMH with the oai_repo package, and prints its port.

Usage: oai_server.py FILE GRANULARITY
FILE is read for each request. It maps each identifier to its datestamp, set and MARCXML.
"""

import json
import sys
from datetime import datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import oai_repo
from lxml import etree

SLIM = "http://www.loc.gov/MARC21/slim"
DC = "http://www.openarchives.org/OAI/2.0/oai_dc"


class Records(oai_repo.DataInterface):
    limit = 7

    def __init__(self):
        self.items = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))

    def get_identify(self):
        return oai_repo.Identify(
            repository_name="Names",
            base_url="https://catalogue.example.org/oai",
            admin_email=["names@example.org"],
            earliest_datestamp="2000-01-01T00:00:00Z"[: len(sys.argv[2])],
            deleted_record="no",
            granularity=sys.argv[2],
        )

    def get_metadata_formats(self, identifier=None):
        return [
            oai_repo.MetadataFormat("oai_dc", f"{DC}.xsd", f"{DC}/"),
            oai_repo.MetadataFormat("native", f"{SLIM}.xsd", SLIM),
        ]

    def get_record_header(self, identifier):
        datestamp, spec, _ = self.items[identifier]
        return oai_repo.RecordHeader(identifier, datetime.fromisoformat(datestamp), [spec])

    def get_record_metadata(self, identifier, metadataprefix):
        return etree.fromstring(self.items[identifier][2]) if metadataprefix == "native" else None

    def get_record_abouts(self, identifier):
        return []

    def list_identifiers(self, metadataprefix, since=None, until=None, wanted=None, cursor=0):
        found = [
            identifier
            for identifier, (datestamp, spec, _) in self.items.items()
            if wanted in (None, spec) and (not since or datetime.fromisoformat(datestamp) >= since)
        ]
        return found[cursor : cursor + self.limit], len(found), None


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        arguments = dict(parse_qsl(urlsplit(self.path).query))
        reply = bytes(oai_repo.OAIRepository(Records()).process(arguments))
        self.send_response(200)
        self.send_header("Content-Length", str(len(reply)))
        self.end_headers()
        self.wfile.write(reply)


server = HTTPServer(("127.0.0.1", 0), Handler)
print(server.server_port, flush=True)
server.serve_forever()

"""Reads what `diskwitness acquire` wrote, with nothing of the product's."""

import json

from sealing import members_of


class Acquired:
    def __init__(self, path):
        files = members_of(path)
        self.record = json.loads(files["data/acquisition.json"])
        self.live = self.record["live"]
        self.logs = {log["id"]: log for log in self.record["logs"]}
        self.sectors = {name.removeprefix("data/logs/"): content for name, content in files.items()
                        if name.startswith("data/logs/") and content}

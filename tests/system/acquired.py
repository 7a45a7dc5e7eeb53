"""Reads what `diskwitness acquire` wrote, with nothing of the product's."""

import json
import zipfile


class Acquired:
    def __init__(self, path):
        with zipfile.ZipFile(path) as archive:
            files = {name.split("/", 1)[1]: archive.read(name) for name in archive.namelist()}
        self.record = json.loads(files["data/acquisition.json"])
        self.live = self.record["live"]
        self.logs = {log["id"]: log for log in self.record["logs"]}
        self.sectors = {name.removeprefix("data/logs/"): content for name, content in files.items()
                        if name.startswith("data/logs/") and content}

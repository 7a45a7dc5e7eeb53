"""Fixtures and helpers for the tests of signing and verifying."""

import re
import shutil
import zipfile
from pathlib import Path

SIGNER = "basicConstraints=CA:FALSE\nkeyUsage=critical,digitalSignature,nonRepudiation\n"
AUTHORITY = "basicConstraints=critical,CA:TRUE\nkeyUsage=critical,keyCertSign\n"
STAMPER = SIGNER + "extendedKeyUsage=critical,timeStamping\n"
P256 = ("ec", "-pkeyopt", "ec_paramgen_curve:P-256")


def flat(text):
    """The text without its line wrapping."""
    return " ".join(text.split())


class Pki:
    """Issues certificates with stock openssl. `pki.cert(name)` and `pki.key(name)` are paths."""

    def __init__(self, openssl, folder):
        self.openssl, self.folder = openssl, folder

    def key(self, name):
        return self.folder / f"{name}.key"

    def cert(self, name):
        return self.folder / f"{name}.pem"

    def options(self, name, *chain):
        certificates = [word for one in (name, *chain) for word in ("--cert", self.cert(one))]
        return ["--key", self.key(name), *certificates]

    def issue(self, name, subject, issuer=None, extensions=SIGNER, kind=P256, days=30):
        request, settings = self.folder / f"{name}.csr", self.folder / f"{name}.ext"
        settings.write_text(extensions)
        self.openssl("req", "-new", "-newkey", *kind, "-nodes", "-keyout", self.key(name),
                     "-subj", f"/O=Example Lab/CN={subject}", "-out", request)
        signing = (["-CA", self.cert(issuer), "-CAkey", self.key(issuer)] if issuer
                   else ["-key", self.key(name)])
        self.openssl("x509", "-req", "-in", request, *signing, "-days", days,
                     "-extfile", settings, "-out", self.cert(name))

    def stamp(self, name, request, reply):
        """Answers a time-stamp request as the authority `name`."""
        settings = self.folder / "tsa.cnf"
        settings.write_text(
            f"[tsa]\ndefault_tsa=own\n[own]\nserial={self.folder}/tsa.serial\ndigests=sha256\n"
            "signer_digest=sha256\ndefault_policy=2.999.1\ness_cert_id_alg=sha256\n")
        self.openssl("ts", "-reply", "-config", settings, "-queryfile", request, "-out", reply,
                     "-signer", self.cert(name), "-inkey", self.key(name))


def lab_pki(openssl, folder):
    """A root, an issuing authority with an examiner and a reviewer, and a time-stamp service."""
    pki = Pki(openssl, folder)
    pki.issue("root", "Example Root", extensions=AUTHORITY)
    pki.issue("issuing", "Example Issuing CA", "root", AUTHORITY)
    pki.issue("examiner", "Test Examiner", "issuing")
    pki.issue("reviewer", "Test Reviewer", "issuing")
    pki.issue("time-root", "Example Time Root", extensions=AUTHORITY)
    pki.issue("time", "Example Time Service", "time-root", STAMPER)
    return pki


def members_of(container):
    """Path below the top folder to content."""
    with zipfile.ZipFile(container) as archive:
        return {name.split("/", 1)[1]: archive.read(name) for name in archive.namelist()}


def pack(container, members):
    with zipfile.ZipFile(container, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(f"exhibit/{name}", content)
    return container


def copy_of(path):
    """A copy in the working folder."""
    return Path((shutil.copytree if path.is_dir() else shutil.copy)(path, path.name))


def failed_steps(shell, folder, instructions, **variables):
    """Runs the indented commands of a VERIFY.txt in a folder. Gives the steps that fail."""
    steps = re.split(r"^(?=\d\. )", instructions, flags=re.M)[1:]
    assert len(steps) == 4
    variables = {name: str(value) for name, value in variables.items()}
    failed = []
    for step in steps:
        script = "\n".join(line for line in step.splitlines() if line.startswith("    "))
        assert script and "diskwitness" not in script
        if shell("-ec", script, cwd=folder, env=variables, code=None).returncode != 0:
            failed.append(int(step[0]))
    return failed

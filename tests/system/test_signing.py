"""Keys, chains, tokens, countersignatures and time stamps, as a lab uses them."""

import base64
import os
import pty
import shutil
import subprocess
import termios
import time
from datetime import datetime, timezone
from pathlib import Path

import pytest
from sealing import AUTHORITY, copy_of, failed_steps, flat, lab_pki, members_of

SECRET = "correct horse ü"
SOFTHSM = Path("/usr/lib/softhsm/libsofthsm2.so")


@pytest.fixture(scope="module")
def pki(tool, tmp_path_factory):
    return lab_pki(tool("openssl"), tmp_path_factory.mktemp("pki"))


@pytest.fixture(scope="module")
def made(diskwitness, pki, example, tmp_path_factory):
    """exhibit.zip and report/, signed by the lab's examiner."""
    folder = tmp_path_factory.mktemp("made")
    signing = pki.options("examiner", "issuing")
    diskwitness("import", example, "-o", folder / "exhibit.zip", *signing)
    diskwitness("analyze", example, "-o", folder / "report", "--format", "json", *signing)
    return folder


@pytest.fixture
def seal(diskwitness, example):
    """Writes sealed.zip with these signing options."""
    return lambda *words, **options: diskwitness(
        "import", example, "-o", "sealed.zip", "--force", "--verbose", *words, **options)


@pytest.fixture
def verify(diskwitness, pki):
    """What verify says to someone who trusts the lab's root."""
    return lambda path, *words, code=0: flat(
        diskwitness("verify", path, "--trust", pki.cert("root"), *words, code=code).stdout)


@pytest.fixture
def passphrase():
    """As Windows Notepad saves it."""
    Path("passphrase").write_bytes(f"\ufeff{SECRET}\r\n".encode())
    return ["--passphrase-file", "passphrase"]


def test_the_first_signing_creates_a_private_identity_and_says_so(diskwitness, seal, config_home):
    assert "self-signed identity was created" in seal().stderr
    assert "identity was created" not in seal().stderr
    assert (config_home / "diskwitness/key.pem").stat().st_mode & 0o777 == 0o600
    assert "self-signed" in diskwitness("verify", "sealed.zip").stdout


def test_programs_that_first_sign_at_once_share_one_identity(diskwitness, example):
    runs = [subprocess.Popen([diskwitness, "import", example, "-o", f"{number}.zip", "--quiet"])
            for number in range(4)]
    assert [run.wait() for run in runs] == [0] * 4
    for number in range(4):
        diskwitness("verify", f"{number}.zip")


def test_keygen_protects_its_key_and_replaces_none(diskwitness, seal, passphrase):
    diskwitness("keygen", "--name", "Test Examiner", "-o", "keys", *passphrase)
    key = Path("keys/key.pem").read_text()
    assert "ENCRYPTED" in key and Path("keys/key.pem").stat().st_mode & 0o777 == 0o600
    diskwitness("keygen", "--name", "Test Examiner", "-o", "keys", code=4)
    assert Path("keys/key.pem").read_text() == key
    seal("--key", "keys/key.pem", *passphrase)
    diskwitness("verify", "sealed.zip", "--trust", "keys/cert.pem")


@pytest.mark.parametrize("anchor", ["root", "issuing", "examiner"])
def test_any_link_of_the_chain_can_be_trusted(diskwitness, tool, pki, made, anchor):
    diskwitness("verify", made / "report", "--trust", pki.cert(anchor))
    instructions = (made / "report/VERIFY.txt").read_text()
    assert failed_steps(tool("sh"), made / "report", instructions, CERT=pki.cert(anchor)) == []


def test_a_colleagues_certificate_gives_no_trust(diskwitness, pki, made):
    diskwitness("verify", made / "report", "--trust", pki.cert("reviewer"), code=5)


def test_copying_names_gives_no_trust(diskwitness, pki, seal, verify):
    pki.issue("false-root", "Example Root", extensions=AUTHORITY)
    pki.issue("false-examiner", "Test Examiner", "false-root")
    seal(*pki.options("false-examiner", "false-root", "root"))
    assert "that issuer's key did not sign it" in verify("sealed.zip", code=5)
    assert "bears the name of a certificate that you trust" in verify(
        "sealed.zip", "--trust", pki.cert("examiner"), code=5)
    seal(*pki.options("examiner"))
    verify("sealed.zip", code=5)


def test_a_trusted_signer_cannot_make_others_trusted(pki, seal, verify):
    pki.issue("friend", "Test Friend", "examiner")
    seal(*pki.options("friend", "examiner", "issuing"))
    assert "not sound" in verify("sealed.zip", "--trust", pki.cert("examiner"), code=5)


def test_an_rsa_key_signs_a_pdf_that_stock_tools_accept(diskwitness, tool, pki, example, verify):
    pki.issue("rsa", "Test Examiner", "issuing", kind=("rsa:2048",))
    diskwitness("analyze", example, "-o", "report", "--format", "pdf",
                *pki.options("rsa", "issuing", "root"))
    verify("report")
    verify("report/report.pdf")
    said = tool("pdfsig")("-nocert", "report/report.pdf").stdout
    assert "Signature is Valid" in said and "Total document signed" in said


@pytest.mark.parametrize("form", ["pkcs8", "traditional", "pkcs12", "pkcs12-legacy"])
def test_an_encrypted_key_signs_only_with_its_passphrase(pki, seal, verify, passphrase, form):
    words = {"pkcs8": ["pkey", "-aes256", "-in"], "traditional": ["ec", "-aes256", "-in"]}.get(
        form, ["pkcs12", "-export", "-in", pki.cert("examiner"), "-certfile", pki.cert("issuing"),
               *(["-legacy"] if "legacy" in form else []), "-inkey"])
    pki.openssl(*words, pki.key("examiner"), "-passout", "env:SECRET", "-out", "key",
                env={"SECRET": SECRET})
    signing = ["--key", "key"] + ([] if "12" in form else pki.options("examiner", "issuing")[2:])
    assert SECRET not in seal(*signing, *passphrase).stderr
    verify("sealed.zip")

    Path("passphrase").write_text("wrong\n")
    assert "passphrase is wrong" in seal(*signing, *passphrase, code=4).stderr
    assert "--passphrase-file" in seal(*signing, code=4, start_new_session=True).stderr


def test_a_passphrase_is_asked_for_at_the_terminal_and_not_shown(diskwitness, made, passphrase):
    diskwitness("keygen", "--name", "Test Reviewer", "-o", "keys", *passphrase)
    report = copy_of(made / "report")
    child, terminal = pty.fork()
    if child == 0:
        os.execv(diskwitness, ["diskwitness", "sign", report, "--key", "keys/key.pem"])
    shown = b""
    while b"Passphrase for keys/key.pem: " not in shown:
        shown += os.read(terminal, 4096)
    # OpenSSL switches the echo off a moment after it prompts.
    deadline = time.monotonic() + 30
    while termios.tcgetattr(terminal)[3] & termios.ECHO and time.monotonic() < deadline:
        time.sleep(0.01)
    os.write(terminal, SECRET.encode() + b"\n")
    while b"now holds" not in shown:
        shown += os.read(terminal, 4096)
    assert os.waitpid(child, 0)[1] == 0 and SECRET.encode() not in shown
    os.close(terminal)


@pytest.mark.parametrize("settings, words", [
    ({"kind": ("ed25519",)}, "only ECDSA and RSA"),
    ({"kind": ("rsa:1024",)}, "too short"),
    ({"days": -1}, "this machine's clock shows"),
    ({"extensions": "keyUsage=keyAgreement\n"}, "does not allow signing"),
])
def test_an_unfit_key_is_refused_before_anything_is_written(pki, seal, settings, words):
    pki.issue("unfit", "Test Examiner", "issuing", **settings)
    assert words in seal(*pki.options("unfit"), code=4).stderr
    assert not Path("sealed.zip").exists()


def test_mixed_up_files_are_explained(pki, seal):
    key, certificate = pki.key("examiner"), pki.cert("examiner")
    assert "belongs to it" in seal("--key", key, "--cert", pki.cert("reviewer"), code=4).stderr
    assert "belongs after --cert" in seal("--key", certificate, code=4).stderr
    assert "holds no certificate" in seal("--key", key, "--cert", key, code=4).stderr
    assert "Give that with --cert" in seal("--key", key, code=4).stderr
    seal("--cert", certificate, code=2)
    seal("--key", key, "--unsigned", code=2)


def test_a_private_key_reaches_no_output_even_from_a_file_given_as_certificate(
        diskwitness, pki, example, seal):
    key = pki.key("examiner").read_text()
    Path("both.pem").write_text(key + pki.cert("examiner").read_text())
    signing = ["--key", "both.pem", "--cert", "both.pem"]
    runs = [seal(*signing), diskwitness("analyze", example, "-o", "report", "--verbose", *signing),
            diskwitness("verify", "report", "--trust", "both.pem", "--verbose"),
            diskwitness("batch", example, "-o", "batch", "--verbose", *signing),
            diskwitness("selftest", "-o", "record", "--verbose", *signing),
            diskwitness("analyze", example, "-o", "plain", "--format", "json", "--unsigned"),
            diskwitness("sign", "plain", "--verbose", *signing)]
    output = b"".join([*((run.stdout + run.stderr).encode() for run in runs),
                       *members_of("sealed.zip").values(),
                       *(path.read_bytes() for path in Path().glob("*/**/*") if path.is_file())])
    lines = key.splitlines()[1:-1]
    scalar = base64.b64decode("".join(lines)).split(b"\x02\x01\x01\x04\x20")[1][:32]
    for secret in (scalar, scalar.hex().encode(), b"PRIVATE KEY", *map(str.encode, lines)):
        assert secret not in output


@pytest.fixture
def token(tool, pki, monkeypatch):
    """The URI of the examiner's key in a new SoftHSM token, whose PIN is in the file `pin`."""
    Path("tokens").mkdir()
    Path("softhsm.conf").write_text(f"directories.tokendir = {Path.cwd()}/tokens\n")
    monkeypatch.setenv("SOFTHSM2_CONF", str(Path("softhsm.conf").resolve()))
    Path("pin").write_text("pin-4711\n")
    util = tool("softhsm2-util")
    util("--init-token", "--free", "--label", "lab", "--pin", "pin-4711", "--so-pin", "so-4711")
    util("--import", pki.key("examiner"), "--token", "lab", "--label", "examiner", "--id", "01",
         "--pin", "pin-4711")
    return f"pkcs11:token=lab;object=examiner;type=private?module-path={SOFTHSM}"


def test_a_token_signs_and_its_pin_is_never_shown(tool, pki, seal, verify, token):
    chain = pki.options("examiner", "issuing")[2:]
    assert "4711" not in seal("--key", token, *chain, "--passphrase-file", "pin").stderr
    verify("sealed.zip")

    pki.openssl("x509", "-in", pki.cert("examiner"), "-outform", "DER", "-out", "cert.der")
    tool("pkcs11-tool")("--module", SOFTHSM, "--login", "--pin", "pin-4711", "--write-object",
                        "cert.der", "--type", "cert", "--label", "examiner", "--id", "01")
    seal("--key", token, *chain[2:], "--passphrase-file", "pin")
    assert "Test Examiner" in verify("sealed.zip")

    assert "4711" not in seal("--key", token + "&pin-value=pin-4711", code=2).stderr
    Path("pin").write_text("bad-4711\n")
    refusal = seal("--key", token, "--passphrase-file", "pin", code=4).stderr
    assert "PIN incorrect" in refusal and "4711" not in refusal


def test_a_token_signs_a_batch_on_several_threads(diskwitness, pki, example, verify, token):
    for number in range(6):
        shutil.copytree(example, f"in/{number}")
    diskwitness("batch", "in", "-o", "out", "--format", "json", "--jobs", "4", "--key", token,
                *pki.options("examiner", "issuing")[2:], "--passphrase-file", "pin")
    verify("out")


def test_a_reviewer_countersigns_a_copy_of_a_container(diskwitness, pki, made, verify):
    exhibit, reviewer = copy_of(made / "exhibit.zip"), pki.options("reviewer", "issuing")
    diskwitness("sign", exhibit, *reviewer, code=2)
    diskwitness("sign", exhibit, "-o", exhibit, "--force", *reviewer, code=4)
    diskwitness("sign", exhibit, "-o", "reviewed.zip", *reviewer)
    assert exhibit.read_bytes() == (made / "exhibit.zip").read_bytes()
    after = members_of("reviewed.zip")
    assert after.pop("signatures/2.p7s") and after == members_of(exhibit)
    assert 'signed by "Test Examiner" and "Test Reviewer"' in verify("reviewed.zip")
    diskwitness("sign", "reviewed.zip", "-o", "twice.zip", *reviewer, code=2)


def test_a_strangers_countersignature_is_not_verified_with_the_rest(diskwitness, made, verify):
    report = copy_of(made / "report")
    diskwitness("keygen", "--name", "Test Stranger", "-o", "keys")
    assert "is not trusted" in diskwitness("sign", report, "--key", "keys/key.pem").stderr
    assert 'The content is what "Test Examiner", whom you trust, signed' in verify(report, code=5)


def test_what_was_altered_is_neither_countersigned_nor_stamped(diskwitness, made):
    report = copy_of(made / "report")
    (report / "report.json").write_text("{}")
    assert "report.json was altered" in diskwitness("sign", report, code=1).stderr
    diskwitness("timestamp", report, "--request", "a.tsq", code=1)


def test_a_signature_made_with_stock_openssl_is_accepted(pki, made, verify):
    report = copy_of(made / "report")
    pki.openssl("cms", "-sign", "-binary", "-outform", "DER", "-signer", pki.cert("reviewer"),
                "-inkey", pki.key("reviewer"), "-certfile", pki.cert("issuing"),
                "-in", report / "manifest-sha256.txt", "-out", report / "manifest.2.p7s")
    assert "Test Reviewer" in verify(report)


def test_a_time_stamp_proves_a_time_only_if_its_authority_is_trusted(
        diskwitness, tool, pki, made, verify):
    diskwitness("timestamp", made / "exhibit.zip", "--request", "a.tsq")
    pki.stamp("time", "a.tsq", "a.tsr")
    diskwitness("timestamp", made / "exhibit.zip", "--reply", "a.tsr", "-o", "stamped.zip")
    assert "proves that the content and this signature existed by" in verify(
        "stamped.zip", "--trust-tsa", pki.cert("time-root"))
    assert "that proves nothing" in verify("stamped.zip")
    diskwitness("verify", "stamped.zip", "--trust-tsa", pki.cert("root"), code=5)

    tool("unzip")("-q", "stamped.zip")
    (bag,) = Path().glob("exhibit-*")
    for authority, failed in (("time-root", []), ("root", [4])):
        assert failed_steps(tool("sh"), bag, (bag / "VERIFY.txt").read_text(),
                            CERT=pki.cert("root"), TSA=pki.cert(authority)) == failed


def test_a_stamp_belongs_to_one_signature(diskwitness, pki, made, verify):
    report = copy_of(made / "report")
    diskwitness("sign", report, *pki.options("reviewer", "issuing"))
    diskwitness("timestamp", report, "--request", report / "a.tsq", code=2)
    diskwitness("timestamp", report, "--request", "a.tsq", "--signature", "1")
    pki.stamp("time", "a.tsq", "a.tsr")
    assert "stamps no signature" in diskwitness(
        "timestamp", made / "exhibit.zip", "--reply", "a.tsr", "-o", "b.zip", code=3).stderr
    diskwitness("timestamp", report, "--reply", "a.tsq", code=3)
    assert "manifest.tsr" in diskwitness("timestamp", report, "--reply", "a.tsr").stdout
    verify(report)

    shutil.copy("a.tsr", report / "manifest.2.tsr")
    assert "stamp of something else" in verify(report, code=1)
    (report / "manifest.2.tsr").unlink()
    reply = Path("a.tsr").read_bytes()
    year = f"\x18\x0f{datetime.now(timezone.utc).year}".encode()
    (report / "manifest.tsr").write_bytes(reply.replace(year, b"\x18\x0f1999"))
    assert "manifest.tsr was altered" in verify(report, code=1)


@pytest.fixture
def later(tool, sanitized):
    """An environment whose clock is ten days ahead."""
    if sanitized:
        pytest.skip("a sanitizer's runtime and libfaketime both replace the clock")
    library = tool("faketime")("-f", "+0", "printenv", "LD_PRELOAD").stdout.strip()
    return {"LD_PRELOAD": library, "FAKETIME": "+10d"}


def test_a_certificate_that_expired_since_signing_is_told_from_alteration(
        diskwitness, pki, seal, later):
    pki.issue("brief", "Test Examiner", "root", days=1)
    seal(*pki.options("brief"))
    diskwitness("timestamp", "sealed.zip", "--request", "a.tsq")
    pki.stamp("time", "a.tsq", "a.tsr")
    diskwitness("timestamp", "sealed.zip", "--reply", "a.tsr", "-o", "stamped.zip")
    trust = ["--trust", pki.cert("root"), "--trust-tsa", pki.cert("time-root")]
    said = flat(diskwitness("verify", "sealed.zip", *trust, env=later).stdout)
    assert "no sign of alteration" in said and "no time stamp proves that" in said
    said = flat(diskwitness("verify", "stamped.zip", *trust, env=later).stdout)
    assert "signature was made before then" in said


def test_an_expired_issuer_is_met_before_signing(pki, seal, later):
    pki.issue("brief-ca", "Example Brief CA", "root", AUTHORITY, days=1)
    pki.issue("outliving", "Test Examiner", "brief-ca")
    done = seal(*pki.options("outliving", "brief-ca"), env=later, code=4)
    assert 'its issuer "Example Brief CA"' in done.stderr


def test_a_copied_signature_is_no_countersignature(diskwitness, example):
    diskwitness("analyze", example, "-o", "report", "--format", "json")
    shutil.copy("report/manifest.p7s", "report/manifest.2.p7s")
    assert "the same signer as" in diskwitness("verify", "report", code=1).stdout


def test_a_batch_with_an_unsigned_report_is_not_countersigned(diskwitness, pki, example):
    diskwitness("batch", example, "-o", "batch")
    next(Path("batch/reports").glob("*/manifest.p7s")).unlink()
    assert "unsigned" in diskwitness("sign", "batch", *pki.options("reviewer"), code=1).stderr


def test_a_keys_certificate_and_passphrase_go_with_it_when_it_is_overridden(
        diskwitness, pki, seal, config_home):
    Path("wrong").write_text("not this one\n")
    Path("right").write_text(SECRET)
    diskwitness("keygen", "--name", "Example Lab", "-o", "lab", "--passphrase-file", "right")
    (config_home / "diskwitness").mkdir(exist_ok=True)
    (config_home / "diskwitness/config").write_text(
        f"key = {pki.key('examiner')}\ncert = {pki.cert('examiner')}\n"
        f"passphrase-file = {Path('wrong').resolve()}\n")
    assert "no terminal" in seal("--key", "lab/key.pem", code=4, start_new_session=True).stderr
    Path("case").write_text("key = lab/key.pem\npassphrase-file = right\n")
    seal("--config", "case")
    Path("case").write_text("unsigned = true\n")
    seal("--config", "case")
    assert "it is unsigned" in diskwitness("verify", "sealed.zip", code=1).stdout


def test_no_command_opens_a_socket_to_a_network(diskwitness, tool, pki, made, sanitized):
    if sanitized:
        pytest.skip("the leak checker cannot run under strace")
    report = copy_of(made / "report")

    def traced(*words):
        tool("strace")("-f", "-e", "trace=socket", "-o", "calls", diskwitness, *words)
        assert "exited with 0" in Path("calls").read_text()
        assert "AF_INET" not in Path("calls").read_text()

    traced("sign", report, *pki.options("reviewer", "issuing"))
    traced("timestamp", report, "--request", "a.tsq")
    pki.stamp("time", "a.tsq", "a.tsr")
    traced("timestamp", report, "--reply", "a.tsr")
    traced("verify", report, "--trust", pki.cert("root"))


@pytest.mark.parametrize("slip", ["--declaration", "--key", "--notes", "--list", "--config"])
def test_a_private_key_in_the_wrong_place_is_never_repeated(diskwitness, example, slip):
    diskwitness("keygen", "--name", "Example Lab", "-o", "lab")
    key = Path("lab/key.pem").read_text()
    value = key if slip in ("--key", "--notes") else "lab/key.pem"
    done = diskwitness("batch", example, "-o", "out", f"{slip}={value}", code=2)
    assert key.splitlines()[1] not in done.stdout + done.stderr and not Path("out").exists()

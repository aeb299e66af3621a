import argparse

from silapp.cli import files
from silapp.cli.setup import set_up_django

LIMIT_MB = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.pdf")
    parser.add_argument(
        "--trust",
        metavar="CERT",
        action="append",
        help="an authority's certificate; default: this installation's",
    )


def run(arguments: argparse.Namespace) -> int:
    pdf = files.read(arguments.file, LIMIT_MB)
    set_up_django()
    from silapp.records.authority import own_certificates
    from silapp.records.verifying import read_certificates, verify

    given = [found for name in arguments.trust or () for found in read_certificates(files.read(name, 1))]
    report = verify(pdf, given or own_certificates())
    if not report.is_intact:
        print("NOT INTACT", *report.problems, sep="\n")
        return 1
    assert report.snapshot is not None
    print(f"Intact: {report.snapshot['study']['code']}, revision {report.snapshot['revision']['number']}")
    for signer in report.signers:
        trust = "trusted" if signer.is_trusted else "NOT trusted"
        print(f"{signer.meaning.capitalize()} by {signer.name} at {signer.signed_at}. Issuer {signer.issuer}: {trust}.")
    if not any(signer.meaning == "approved" for signer in report.signers):
        print("It has not been approved.")
    return 0

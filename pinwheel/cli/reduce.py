"""`pinwheel reduce`."""

import json
from contextlib import nullcontext

import click

from pinwheel.cli.chain import Chain, reduction_option
from pinwheel.cli.terminal import note, print_table, working
from pinwheel.formats.documents import to_document
from pinwheel.formats.files import check_output, write_output
from pinwheel.formats.sources import read_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Formula, Instance, encodings

MOST_BYTES = 100_000_000
_STREAMS = {
    "list": (encodings.decimal, encodings.decimal_length),
    "unary": (encodings.unary, encodings.unary_length),
    "binary": (encodings.binary, encodings.binary_length),
}


@click.command()
@click.argument("file")
@reduction_option
@click.option("--json", "as_json", is_flag=True, help="Print everything as JSON.")
@click.option("--list", "as_list", is_flag=True, help="Stream the periods, one per line.")
@click.option("--unary", is_flag=True, help="Stream the unary encoding.")
@click.option("--binary", is_flag=True, help="Stream the binary encoding.")
@click.option("--force", is_flag=True, help=f"Stream even past {MOST_BYTES:,} bytes.")
@click.option("-o", "--output", default="-", metavar="FILE", help="Write the JSON or stream here.")
def reduce(
    file: str,
    reduction: str,
    as_json: bool,
    as_list: bool,
    unary: bool,
    binary: bool,
    force: bool,
    output: str,
) -> None:
    """Show the pinwheel instance that a formula, a 3DM instance or a graph reduces to.

    \b
    Examples:
      pinwheel reduce graph.json
      pinwheel reduce triples.csv --json | pinwheel solve -
      pinwheel reduce f.cnf --reduction direct --json -o periods.json
      pinwheel reduce graph.json --unary -o unary.txt
    """
    flags = {"json": as_json, "list": as_list, "unary": unary, "binary": binary}
    forms = [form for form, wanted in flags.items() if wanted]
    if len(forms) > 1 or (output != "-" and not forms):
        raise BadInput("choose one of --json, --list, --unary and --binary")
    check_output(output, file)
    source = read_source(file, note)
    with working("reducing"):
        chain = Chain.of(source, reduction)
        instance = chain.instance
    if not forms:
        _show(chain)
    elif as_json:
        write_output(output, [json.dumps(_document(chain)).encode(), b"\n"])
    else:
        stream, length = _STREAMS[forms[0]]
        if length(instance) > MOST_BYTES and not force:
            raise BadInput(
                f"the output would have {length(instance):,} bytes, past the limit of "
                f"{MOST_BYTES:,}; --force writes it anyway"
            )
        with nullcontext() if output == "-" else working("writing"):
            write_output(output, stream(instance))


def _sizes(instance: Instance) -> dict[str, int | str]:
    return {
        "tasks": instance.tasks,
        "largest_period": max(instance.counts),
        "density": str(instance.density),
        "unary_length": encodings.unary_length(instance),
        "binary_length": encodings.binary_length(instance),
    }


def _stored_source(chain: Chain) -> dict[str, object]:
    """The fields by which the JSON can be read back as an input."""
    fields: dict[str, object] = {"reduction": "direct"} if chain.is_direct else {}
    if isinstance(chain.source, Formula):
        return fields | {"formula": to_document(chain.source)}
    if chain.is_direct:
        return fields | {"source": to_document(chain.source)}
    return {"graph": to_document(chain.graph)}


def _document(chain: Chain) -> dict[str, object]:
    steps, graph = chain.steps, chain.graph
    m = steps.marker_products(graph)
    return {
        "format": "pinwheel-reduction",
        "version": 1,
        "n": graph.n,
        **_sizes(chain.instance),
        **_stored_source(chain),
        "triangles": [{"vertices": t, "marker": p} for t, p in steps.markers(graph).items()],
        "blocks": [
            {"vertex": v, "marker_product": m[v], **block._asdict()}
            for v, block in steps.blocks(graph).items()
        ],
        "periods": list(chain.instance.counts.items()),
    }


def _show(chain: Chain) -> None:
    """Print the markers, the blocks and the sizes. A formula gets only the sizes of each link."""
    sizes: dict[str, int | str] = {}
    if isinstance(formula := chain.source, Formula) and chain.three_dm:
        sizes = {"variables": formula.variables, "clauses": len(formula.clauses)}
        sizes |= {"q": chain.three_dm.q, "triples": len(chain.three_dm.triples)}
    else:
        _show_tables(chain)
    sizes |= {"q" if chain.is_direct else "n": chain.graph.n, **_sizes(chain.instance)}
    for name, size in sizes.items():
        shown = f"{size:,}" if isinstance(size, int) else size
        click.echo(f"{name.replace('_', ' '):<15} {shown}")


def _show_tables(chain: Chain) -> None:
    steps, graph = chain.steps, chain.graph
    marked, member = ("triple", "element") if chain.is_direct else ("triangle", "vertex")
    markers, m = steps.markers(graph), steps.marker_products(graph)
    print_table([marked, "marker"], ((", ".join(t), p) for t, p in markers.items()))
    click.echo()
    print_table(
        [member, "marker product", "witness period", "cell period", "cells"],
        ((v, m[v], *block) for v, block in steps.blocks(graph).items()),
    )
    click.echo()

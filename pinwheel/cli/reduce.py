"""`pinwheel reduce`."""

import json
from contextlib import nullcontext

import click

from pinwheel.cli.terminal import note, print_table, working
from pinwheel.formats.documents import to_document
from pinwheel.formats.files import check_output, write_output
from pinwheel.formats.sources import read_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Instance, encodings
from pinwheel.reductions import Construction

MOST_BYTES = 100_000_000
_STREAMS = {
    "list": (encodings.decimal, encodings.decimal_length),
    "unary": (encodings.unary, encodings.unary_length),
    "binary": (encodings.binary, encodings.binary_length),
}


@click.command()
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print everything as JSON.")
@click.option("--list", "as_list", is_flag=True, help="Stream the periods, one per line.")
@click.option("--unary", is_flag=True, help="Stream the unary encoding.")
@click.option("--binary", is_flag=True, help="Stream the binary encoding.")
@click.option("--force", is_flag=True, help=f"Stream even past {MOST_BYTES:,} bytes.")
@click.option("-o", "--output", default="-", metavar="FILE", help="Write the JSON or stream here.")
def reduce(
    file: str,
    as_json: bool,
    as_list: bool,
    unary: bool,
    binary: bool,
    force: bool,
    output: str,
) -> None:
    """Show the pinwheel instance that a graph or 3DM instance reduces to.

    \b
    Examples:
      pinwheel reduce graph.json
      pinwheel reduce triples.csv --json | pinwheel solve -
      pinwheel reduce graph.json --unary -o unary.txt
    """
    flags = {"json": as_json, "list": as_list, "unary": unary, "binary": binary}
    forms = [form for form, wanted in flags.items() if wanted]
    if len(forms) > 1 or (output != "-" and not forms):
        raise BadInput("choose one of --json, --list, --unary and --binary")
    check_output(output, file)
    source, construction = read_source(file, note), Construction()
    graph = source if isinstance(source, Graph) else construction.graph(source)
    instance = construction.instance(graph)
    if not forms:
        _show(construction, graph, instance)
    elif as_json:
        write_output(output, [json.dumps(_document(construction, graph, instance)).encode(), b"\n"])
    else:
        stream, length = _STREAMS[forms[0]]
        if length(instance) > MOST_BYTES and not force:
            raise BadInput(
                f"the output would have {length(instance):,} bytes, past the limit of "
                f"{MOST_BYTES:,}; --force writes it anyway"
            )
        with nullcontext() if output == "-" else working("writing"):
            write_output(output, stream(instance))


def _sizes(graph: Graph, instance: Instance) -> dict[str, int | str]:
    return {
        "n": graph.n,
        "tasks": instance.tasks,
        "largest_period": max(instance.counts),
        "density": str(instance.density),
        "unary_length": encodings.unary_length(instance),
        "binary_length": encodings.binary_length(instance),
    }


def _document(construction: Construction, graph: Graph, instance: Instance) -> dict[str, object]:
    m = construction.marker_products(graph)
    return {
        "format": "pinwheel-reduction",
        "version": 1,
        **_sizes(graph, instance),
        "graph": to_document(graph),
        "triangles": [{"vertices": t, "marker": p} for t, p in construction.markers(graph).items()],
        "blocks": [
            {"vertex": v, "marker_product": m[v], **block._asdict()}
            for v, block in construction.blocks(graph).items()
        ],
        "periods": list(instance.counts.items()),
    }


def _show(construction: Construction, graph: Graph, instance: Instance) -> None:
    markers, m = construction.markers(graph), construction.marker_products(graph)
    print_table(["triangle", "marker"], ((", ".join(t), p) for t, p in markers.items()))
    click.echo()
    print_table(
        ["vertex", "marker product", "witness period", "cell period", "cells"],
        ((v, m[v], *block) for v, block in construction.blocks(graph).items()),
    )
    click.echo()
    for name, size in _sizes(graph, instance).items():
        click.echo(f"{name.replace('_', ' '):<15} {size:{',' * isinstance(size, int)}}")

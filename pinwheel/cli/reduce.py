"""`pinwheel reduce`."""

import json
from contextlib import nullcontext
from typing import NamedTuple

import click

from pinwheel.cli.terminal import note, print_table, working
from pinwheel.formats.documents import to_document
from pinwheel.formats.files import check_output, write_output
from pinwheel.formats.sources import read_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Instance, ThreeDM, encodings
from pinwheel.reductions import REDUCTIONS, Construction, Direct, MarkerReduction

MOST_BYTES = 100_000_000
_STREAMS = {
    "list": (encodings.decimal, encodings.decimal_length),
    "unary": (encodings.unary, encodings.unary_length),
    "binary": (encodings.binary, encodings.binary_length),
}


class _Reduced(NamedTuple):
    """Either reduction ends with the paper's `steps` on a graph, though their words differ."""

    steps: MarkerReduction
    graph: Graph
    stored: dict[str, object]  # what the JSON needs to be read back as an input
    size: str = "n"
    marked: str = "triangle"
    member: str = "vertex"


@click.command()
@click.argument("file")
@click.option(
    "--reduction",
    type=click.Choice(list(REDUCTIONS)),
    default="paper",
    show_default=True,
    help="direct goes from 3DM with no gadgets, and is not in the paper.",
)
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
    """Show the pinwheel instance that a graph or 3DM instance reduces to.

    \b
    Examples:
      pinwheel reduce graph.json
      pinwheel reduce triples.csv --json | pinwheel solve -
      pinwheel reduce triples.csv --reduction direct
      pinwheel reduce graph.json --unary -o unary.txt
    """
    flags = {"json": as_json, "list": as_list, "unary": unary, "binary": binary}
    forms = [form for form, wanted in flags.items() if wanted]
    if len(forms) > 1 or (output != "-" and not forms):
        raise BadInput("choose one of --json, --list, --unary and --binary")
    check_output(output, file)
    reduced = _reduced(read_source(file, note), REDUCTIONS[reduction]())  # type: ignore[arg-type]
    instance = reduced.steps.instance(reduced.graph)
    if not forms:
        _show(reduced, instance)
    elif as_json:
        write_output(output, [json.dumps(_document(reduced, instance)).encode(), b"\n"])
    else:
        stream, length = _STREAMS[forms[0]]
        if length(instance) > MOST_BYTES and not force:
            raise BadInput(
                f"the output would have {length(instance):,} bytes, past the limit of "
                f"{MOST_BYTES:,}; --force writes it anyway"
            )
        with nullcontext() if output == "-" else working("writing"):
            write_output(output, stream(instance))


def _reduced(source: Graph | ThreeDM, reduction: Construction | Direct) -> _Reduced:
    if isinstance(reduction, Construction):
        graph = source if isinstance(source, Graph) else reduction.graph(source)
        return _Reduced(reduction, graph, {"graph": to_document(graph)})
    if isinstance(source, Graph):
        raise BadInput("the direct reduction starts from a 3DM instance, and this is a graph")
    stored: dict[str, object] = {"reduction": "direct", "source": to_document(source)}
    return _Reduced(reduction.steps, reduction.graph(source), stored, "q", "triple", "element")


def _sizes(instance: Instance) -> dict[str, int | str]:
    return {
        "tasks": instance.tasks,
        "largest_period": max(instance.counts),
        "density": str(instance.density),
        "unary_length": encodings.unary_length(instance),
        "binary_length": encodings.binary_length(instance),
    }


def _document(reduced: _Reduced, instance: Instance) -> dict[str, object]:
    steps, graph = reduced.steps, reduced.graph
    m = steps.marker_products(graph)
    return {
        "format": "pinwheel-reduction",
        "version": 1,
        "n": graph.n,
        **_sizes(instance),
        **reduced.stored,
        "triangles": [{"vertices": t, "marker": p} for t, p in steps.markers(graph).items()],
        "blocks": [
            {"vertex": v, "marker_product": m[v], **block._asdict()}
            for v, block in steps.blocks(graph).items()
        ],
        "periods": list(instance.counts.items()),
    }


def _show(reduced: _Reduced, instance: Instance) -> None:
    steps, graph = reduced.steps, reduced.graph
    markers, m = steps.markers(graph), steps.marker_products(graph)
    print_table([reduced.marked, "marker"], ((", ".join(t), p) for t, p in markers.items()))
    click.echo()
    print_table(
        [reduced.member, "marker product", "witness period", "cell period", "cells"],
        ((v, m[v], *block) for v, block in steps.blocks(graph).items()),
    )
    click.echo()
    for name, size in {reduced.size: graph.n, **_sizes(instance)}.items():
        click.echo(f"{name.replace('_', ' '):<15} {size:{',' * isinstance(size, int)}}")

"""c3 against the peers, and against the curried baselines, which are the paper's method."""

from ..analysis.claims import BEST
from ..analysis.dataset import Dataset, role_of
from ..analysis.peers import SWAMPED, Lead, lead, leads, mean_lead, peers_of
from ..subjects import CHALLENGER, REFERENCE
from . import wording
from .blocks import Entry, Table
from .wording import MISSING

_FASTER = f"Above 1, {CHALLENGER} is faster."
_PEERS_TITLE = f"{CHALLENGER}'s speedup over each peer, with start-up subtracted"


def rival_tables(data: Dataset) -> list[Table]:
    """`data` is one host's."""
    by_peer = [groups_table(data), _programs_table(data)] if peers_of(data) else []
    return [*by_peer, *filter(None, [_baselines_table(data)])]


def _groups(data: Dataset) -> dict[str, list[str]]:
    """Those that a peer ran: other runs may have added programs."""
    peers = peers_of(data)
    ran = {program for program, _, engine in data.cells if engine in peers}
    return {group: programs for group, programs in data.groups.items() if ran & {*programs}}


def groups_table(data: Dataset) -> Table:
    def mean(programs: list[str], peer: str) -> Entry:
        found = mean_lead(leads(data, programs, peer))
        lacking = found and len(found.rows) < len(programs)
        return _entry(found, f"{len(found.rows)}/{len(programs)}" if found and lacking else "")

    def least(peer: str) -> Entry:
        found = min(leads(data, data.sizes, peer), key=lambda each: each.paired.value, default=None)
        return _entry(found, found.rows[0][0] if found else "")

    groups = _groups(data)
    rows = [[Entry(peer), *(mean(programs, peer) for programs in groups.values()), least(peer)]
            for peer in peers_of(data)]
    columns = [f"{group} ({len(programs)})" for group, programs in groups.items()]
    return Table("peers", f"{_PEERS_TITLE}, by group", ["peer", *columns, "least"], rows,
                 ["Geometric means over each group's programs. A fraction says how many have a "
                  "figure, if not all do. Least is c3's worst program.",
                  *_notes(data, rows)])


def _programs_table(data: Dataset) -> Table:
    def entry(program: str, peer: str) -> Entry:
        if found := lead(data, program, peer):
            return _entry(found, f"n = {found.rows[0][1]:,}")
        if data.speedups(program, CHALLENGER, peer):
            probed = data.startup_of(peer) and data.startup_of(CHALLENGER)
            return Entry("mostly start-up" if probed else "start-up unknown", tone="quiet")
        return wording.why_no_ratio(data, program, peer, CHALLENGER)

    rows = [[Entry(group), Entry(program), *(entry(program, peer) for peer in peers_of(data))]
            for group, programs in _groups(data).items() for program in programs]
    return Table("peers-programs", f"{_PEERS_TITLE}, by program",
                 ["group", "program", *peers_of(data)], rows, _notes(data, rows), labels=2,
                 folded=True)


def _entry(found: Lead | None, text: str) -> Entry:
    if found is None:
        return MISSING
    return wording.ratio_entry(found.estimate, False, text=text, cells=len(found.rows))


def _notes(data: Dataset, rows: list[list[Entry]]) -> list[str]:
    return [_FASTER, wording.clock_note(data),
            "Each side's time on a program that does nothing is subtracted, and a program is left "
            f"out where that is over {SWAMPED:.0%} of a round.", *wording.legend(rows)]


def _baselines_table(data: Dataset) -> Table | None:
    against = [each for each in data.engines
               if each in (REFERENCE, BEST) or role_of(each) == "baseline"]
    if CHALLENGER not in data.engines or not against:
        return None
    rows = []
    for group, programs in data.groups.items():
        means = [data.mean_speedup(programs, CHALLENGER, rival) for rival in against]
        if any(means):
            rows += [[Entry(group), Entry(program),
                      *(wording.speedup_entry(data.best_measured(program, CHALLENGER, rival),
                                              data.exact) for rival in against)]
                     for program in programs]
            rows.append([Entry(group), Entry("geometric mean"),
                         *(wording.mean_entry(mean, data.exact) for mean in means)])
    notes = [_FASTER, wording.clock_note(data), "Start-up is included.", *wording.legend(rows),
             wording.MEAN_NOTE]
    title = f"{CHALLENGER}'s speedup over the paper's engines and the curried baselines"
    return Table(wording.file_of(data, CHALLENGER), title, ["group", "program", *against], rows,
                 notes, labels=2, folded=True) if rows else None

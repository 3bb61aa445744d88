"""AIRFLOW with defects repaired, or with a shorter word length. The port itself is not changed.

Ask for either through `airvent.run(deck, repair=(3, 8), word_bits=40)`. `CORRECTED` is the set
of repairs that `--repair all` makes, with which the program follows the modern solver.

>>> REPAIRS[1].routine, changed_lines(1)[0][1].strip()
('DE2', 'b2 = y + al2 / 2.0  # defect 1')
"""

from airvent.whatif.repairs import CORRECTED, NO_REPAIR, REPAIRS, Repair, changed_lines
from airvent.whatif.variant import Variant

__all__ = ["CORRECTED", "NO_REPAIR", "REPAIRS", "Repair", "Variant", "changed_lines"]

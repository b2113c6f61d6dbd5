"""Taking the records of an OAI-PMH repository into a file or a catalogue."""

from kernel_rdf.harvest.harvesting import Harvest, harvest

__all__ = ["Harvest", "harvest"]

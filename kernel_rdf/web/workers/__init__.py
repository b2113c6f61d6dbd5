"""Work whose cost a stranger decides runs in other processes, because only a process can be stopped."""

"""The single mistake that would turn the right result into the printed one."""

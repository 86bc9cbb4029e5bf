"""What the equations imply, one method a module."""

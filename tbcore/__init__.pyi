from .errors import InputError as InputError
from .errors import NotApplicable as NotApplicable
from .errors import SimulationError as SimulationError
from .model import Model as Model
from .simulation.trajectory import simulate as simulate

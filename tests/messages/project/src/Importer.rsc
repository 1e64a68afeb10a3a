module Importer

import elsewhere::Misplaced;
import Misplaced;
import Empty;

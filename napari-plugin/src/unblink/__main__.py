import sys

from unblink._cli import main

sys.exit(main())

// The compiled part of Boost.JSON.
#define UNBLINK_COMPILE_BOOST_JSON
#include "base/json.h"

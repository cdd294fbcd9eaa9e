#pragma once

#include <string>
#include <string_view>

// Boost.JSON is compiled into the core, and a program that links the core may have its own copy.
// So ours gets a namespace of its own.
#define BOOST_JSON_NO_LIB
#define BOOST_CONTAINER_NO_LIB
#define json unblink_json
#ifdef UNBLINK_COMPILE_BOOST_JSON
#include <boost/json/src.hpp>
#endif
#include <boost/json/parser.hpp>
#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>
#undef json

namespace unblink {

namespace json = boost::unblink_json;

// Throws a DataError that gives the line of the fault.
json::value ParseJson(std::string_view text);

// With a line for each member of `root`, and for each item of those. Numbers are plain decimals,
// which Boost's own writer does not give.
std::string WriteJson(const json::object& root);

}  // namespace unblink

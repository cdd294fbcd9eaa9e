// The native methods of unblink.Core for batches.
#include "batch/batch.h"

#include <string>
#include <vector>

#include "call.h"

namespace unblink::jni {
namespace {

// In the order in which BatchRequest.java sends them.
BatchOptions OptionsFrom(const Wire& wire, jobject settings, jobject tables, jobject options) {
  const auto texts = wire.Received<std::vector<std::string>>(settings);
  BatchOptions batch{.analysis = texts.at(0),
                     .out = PathOfText(texts.at(1)),
                     .tables = wire.Received<std::vector<Path>>(tables),
                     .sheet = PathOfText(texts.at(2)),
                     .options = wire.Received<OptionValues>(options),
                     .each_roi = EachRoiNamed(texts.at(3)),
                     .pool_kinetics = texts.at(4) == "true",
                     .primary = texts.at(5),
                     .comparisons = texts.at(6)};
  if (!texts.at(7).empty()) batch.workers = std::stoi(texts.at(7));
  return batch;
}

}  // namespace

extern "C" {

JNIEXPORT jobject JNICALL Java_unblink_Core_planBatch(JNIEnv* env, jclass core, jobject settings,
                                                      jobject tables, jobject options) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return Batch(OptionsFrom(wire, settings, tables, options)).warnings();
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_runBatch(JNIEnv* env, jclass core, jobject settings,
                                                     jobject tables, jobject options,
                                                     jobject on_run, jobject progress) {
  const Call call(env, core, progress);
  return call.Run([&](const Wire& wire, const auto& callback) {
    return RunBatch(OptionsFrom(wire, settings, tables, options),
                    {callback, {}, [&](const Table& row) { call.Tell(wire, on_run, row); }});
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_draftSheet(JNIEnv* env, jclass core, jobject path) {
  return Call(env, core).Run(
      [&](const Wire& wire, const auto&) { return DraftSheet(wire.Received<Path>(path)); });
}

}  // extern "C"

}  // namespace unblink::jni

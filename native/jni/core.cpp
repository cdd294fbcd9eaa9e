// The native methods of unblink.Core. The public interface is written in Java.
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/continuing/go_on.h"
#include "call.h"
#include "data/table_camera.h"
#include "unblink/base/threads.h"

namespace unblink::jni {

using Documents = std::map<std::string, std::string>;

extern "C" {

JNIEXPORT jobject JNICALL Java_unblink_Core_version(JNIEnv* env, jclass core) {
  return Call(env, core).Run([](const Wire&, const auto&) { return std::string(Version()); });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_catalogue(JNIEnv* env, jclass core) {
  return Call(env, core).Run([](const Wire&, const auto&) { return Catalogue(); });
}

JNIEXPORT void JNICALL Java_unblink_Core_check(JNIEnv* env, jclass core, jobject analysis,
                                               jobject options) {
  Call(env, core).Run([&](const Wire& wire, const auto&) {
    FindAnalysis(wire.Received<std::string>(analysis)).check(wire.Received<OptionValues>(options));
    return std::monostate();
  });
}

// The places in the table, for a pixel of 1 nm, of the image's corner and of one step along each of
// its axes.
JNIEXPORT jobject JNICALL Java_unblink_Core_cameraImage(JNIEnv* env, jclass core, jobject table) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    const CameraImage image = CameraImageOf(wire.Received<Table>(table));
    std::vector<double> places;
    for (const Point& step : {Point{0, 0}, Point{1, 0}, Point{0, 1}}) {
      const Point place = image.InTable(step, 1);
      places.insert(places.end(), {place.x, place.y});
    }
    return places;
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_run(JNIEnv* env, jclass core, jobject analysis,
                                                jobject table, jobject options, jobject progress) {
  return Call(env, core, progress).Run([&](const Wire& wire, const auto& callback) {
    const auto input = wire.Received<std::optional<Table>>(table);
    return FindAnalysis(wire.Received<std::string>(analysis))
        .run(input ? &*input : nullptr, wire.Received<OptionValues>(options), callback);
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_goOn(JNIEnv* env, jclass core, jobject earlier,
                                                 jobject analysis, jobject options,
                                                 jobject progress) {
  return Call(env, core, progress).Run([&](const Wire& wire, const auto& callback) {
    return GoOn(wire.Received<Result>(earlier), wire.Received<std::string>(analysis),
                wire.Received<OptionValues>(options), callback);
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_rowsOf(JNIEnv* env, jclass core, jobject earlier) {
  return Call(env, core).Run(
      [&](const Wire& wire, const auto&) { return RowsOf(wire.Received<Result>(earlier)); });
}

JNIEXPORT jint JNICALL Java_unblink_Core_limitThreads(JNIEnv* /*env*/, jclass /*core*/,
                                                      jint count) {
  return LimitThreads(static_cast<int>(count));
}

JNIEXPORT jobject JNICALL Java_unblink_Core_readTable(JNIEnv* env, jclass core, jobject path,
                                                      jobject progress) {
  return Call(env, core, progress).Run([&](const Wire& wire, const auto& callback) {
    return ReadTable(wire.Received<Path>(path), callback);
  });
}

JNIEXPORT void JNICALL Java_unblink_Core_writeTable(JNIEnv* env, jclass core, jobject table,
                                                    jobject path, jobject progress) {
  Call(env, core, progress).Run([&](const Wire& wire, const auto& callback) {
    WriteTable(wire.Received<Table>(table), wire.Received<Path>(path), callback);
    return std::monostate();
  });
}

JNIEXPORT void JNICALL Java_unblink_Core_writeResult(JNIEnv* env, jclass core, jobject result,
                                                     jobject folder, jobject documents,
                                                     jobject progress) {
  Call(env, core, progress).Run([&](const Wire& wire, const auto& callback) {
    WriteResult(wire.Received<Result>(result), wire.Received<Path>(folder), callback,
                wire.Received<Documents>(documents));
    return std::monostate();
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_loadResult(JNIEnv* env, jclass core, jobject folder,
                                                       jobject progress) {
  return Call(env, core, progress).Run([&](const Wire& wire, const auto& callback) {
    return LoadResult(wire.Received<Path>(folder), callback);
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_reportPage(JNIEnv* env, jclass core, jobject result) {
  return Call(env, core).Run(
      [&](const Wire& wire, const auto&) { return ReportPage(wire.Received<Result>(result)); });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_forReading(JNIEnv* env, jclass core, jobject estimate) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    const auto [value, interval] = ForReading(wire.Received<Estimate>(estimate));
    return std::vector{value, interval};
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_describe(JNIEnv* env, jclass core, jobject estimates) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return Describe({.estimates = wire.Received<std::vector<Estimate>>(estimates)});
  });
}

}  // extern "C"

}  // namespace unblink::jni

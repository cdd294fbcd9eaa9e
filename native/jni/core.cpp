// The native methods of unblink.Core. The public interface is written in Java.
#include <map>
#include <new>
#include <optional>
#include <string>
#include <vector>

#include <jni.h>

#include "base/out_of_memory.h"
#include "data/table_camera.h"
#include "unblink/unblink.h"
#include "wire.h"

namespace unblink::jni {
namespace {

using Documents = std::map<std::string, std::string>;
using Path = std::filesystem::path;

// One call from Java. No exception leaves Run, since that would end the user's ImageJ.
class Call {
 public:
  Call(JNIEnv* env, jclass core, jobject progress = nullptr)
      : env_(env), core_(core), progress_(progress) {}

  // Sends back what work(wire, progress callback) returns.
  template <class Work>
  jobject Run(const Work& work) const noexcept {
    try {
      const Wire wire(env_);
      return wire.Send(work(wire, Callback(wire)));
    } catch (const OptionError& error) {
      Fail("OPTION", error.what());
    } catch (const NumericalError& error) {
      Fail("NUMERICAL", error.what());
    } catch (const Cancelled& error) {
      Fail("CANCELLED", error.what());
    } catch (const Error& error) {
      Fail("DATA", error.what());
    } catch (const OutOfMemory& error) {
      Fail("SYSTEM", error.what());
    } catch (const std::bad_alloc&) {
      Fail("SYSTEM", "out of memory. Close other programs, or use a computer with more memory");
    } catch (const std::exception& error) {
      Fail("SYSTEM", error.what());
    } catch (...) {
      Fail("SYSTEM", "an unknown fault");
    }
    return nullptr;
  }

 private:
  // An exception from Java's callback cancels the work, and is still waiting when we return.
  ProgressCallback Callback(const Wire& wire) const {
    if (progress_ == nullptr) return {};
    jmethodID report =
        wire.Checked(env_->GetStaticMethodID(core_, "report", "(Ljava/lang/Object;[BD)Z"));
    return [this, &wire, report](std::string_view stage, double fraction) {
      jobject name = wire.Send(std::string(stage));
      const jboolean go_on =
          env_->CallStaticBooleanMethod(core_, report, progress_, name, fraction);
      const bool threw = env_->ExceptionCheck() == JNI_TRUE;
      env_->DeleteLocalRef(name);
      return !threw && go_on == JNI_TRUE;
    };
  }

  void Fail(const char* kind, const char* message) const noexcept {
    if (env_->ExceptionCheck() == JNI_TRUE) return;
    try {
      const Wire wire(env_);
      jmethodID fail = wire.Checked(env_->GetStaticMethodID(core_, "fail", "([B[B)V"));
      env_->CallStaticVoidMethod(core_, fail, wire.Send(std::string(kind)),
                                 wire.Send(std::string(message)));
    } catch (...) {
      if (env_->ExceptionCheck() == JNI_FALSE)
        env_->ThrowNew(env_->FindClass("java/lang/OutOfMemoryError"), "in Unblink's core");
    }
  }

  JNIEnv* env_;
  jclass core_;
  jobject progress_;
};

}  // namespace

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

JNIEXPORT jobject JNICALL Java_unblink_Core_reportPage(JNIEnv* env, jclass core, jobject result,
                                                       jobject pictures) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return ReportPage(wire.Received<Result>(result), wire.Received<Documents>(pictures));
  });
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

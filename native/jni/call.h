#pragma once

#include <new>
#include <string>

#include <jni.h>

#include "base/out_of_memory.h"
#include "unblink/unblink.h"
#include "wire.h"

namespace unblink::jni {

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

  // Hands a value to a Consumer of Java's. An exception from that stops the work.
  template <class Value>
  void Tell(const Wire& wire, jobject consumer, const Value& value) const {
    jmethodID tell = wire.Checked(
        env_->GetStaticMethodID(core_, "tell", "(Ljava/lang/Object;Ljava/lang/Object;)V"));
    jobject sent = wire.Send(value);
    env_->CallStaticVoidMethod(core_, tell, consumer, sent);
    env_->DeleteLocalRef(sent);
    wire.Checked(sent);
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

}  // namespace unblink::jni

// Copies values between C++ and Java as nested arrays, so that neither side holds the other's
// memory and no class of the plugin is looked up by name. Wire.java is the other end.
//
//   number, bool: double[1]     text, path, enum's name: byte[] of UTF-8     empty optional: null
//   list of numbers: double[] or int[]       variant: {index, value}         all else: Object[]
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <jni.h>

#include "records.h"
#include "results/names.h"

namespace unblink::jni {

// Java has an exception waiting, which it will throw once we return.
class JavaException : public std::exception {};

template <class T, template <class...> class Template>
constexpr bool kIs = false;
template <class... Arguments, template <class...> class Template>
constexpr bool kIs<Template<Arguments...>, Template> = true;

class Wire {
 public:
  explicit Wire(JNIEnv* env)
      : env_(env),
        object_(Checked(env->FindClass("java/lang/Object"))),
        objects_(Checked(env->FindClass("[Ljava/lang/Object;"))),
        bytes_(Checked(env->FindClass("[B"))),
        ints_(Checked(env->FindClass("[I"))),
        doubles_(Checked(env->FindClass("[D"))) {}

  template <class T>
  T Checked(T returned) const {
    if (env_->ExceptionCheck() == JNI_TRUE) throw JavaException();
    return returned;
  }

  template <class T>
  jobject Send(const T& value) const {
    if constexpr (std::is_arithmetic_v<T>) {
      return Send(std::vector{static_cast<double>(value)});
    } else if constexpr (std::is_enum_v<T>) {
      return Send(NameOf(value));
    } else if constexpr (std::is_same_v<T, std::monostate>) {
      return nullptr;
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::u8string>) {
      return SendArray(value, &JNIEnv::NewByteArray, &JNIEnv::SetByteArrayRegion);
    } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
      return Send(value.u8string());
    } else if constexpr (std::is_same_v<T, std::vector<double>>) {
      return SendArray(value, &JNIEnv::NewDoubleArray, &JNIEnv::SetDoubleArrayRegion);
    } else if constexpr (std::is_same_v<T, std::vector<std::uint32_t>>) {
      return SendArray(value, &JNIEnv::NewIntArray, &JNIEnv::SetIntArrayRegion);
    } else if constexpr (kIs<T, std::optional>) {
      return value ? Send(*value) : nullptr;
    } else if constexpr (kIs<T, std::variant>) {
      return std::visit([&](const auto& held) { return SendAll(value.index(), held); }, value);
    } else if constexpr (kIs<T, std::vector> || kIs<T, std::map>) {
      jobjectArray array = NewObjects(value.size());
      for (jsize place = 0; const auto& item : value) Put(array, place++, item);
      return array;
    } else {
      return std::apply([&](const auto&... fields) { return SendAll(fields...); }, Fields(value));
    }
  }

  // Throws std::invalid_argument for anything but what Send makes of a T.
  template <class T>
  void Receive(jobject sent, T& value) const {
    if constexpr (std::is_arithmetic_v<T>) {
      const auto numbers = Received<std::vector<double>>(sent);
      Require(numbers.size() == 1);
      Require(std::is_floating_point_v<T> || (numbers[0] >= 0 && numbers[0] < 0x1p32));
      value = static_cast<T>(numbers[0]);
    } else if constexpr (std::is_enum_v<T>) {
      const std::optional<T> named = ValueNamed<T>(Received<std::string>(sent));
      Require(named.has_value());
      value = named.value_or(value);
    } else if constexpr (std::is_same_v<T, std::monostate>) {
      Require(sent == nullptr);
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::u8string>) {
      ReceiveArray(sent, bytes_, value, &JNIEnv::GetByteArrayRegion);
    } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
      value = Received<std::u8string>(sent);
    } else if constexpr (std::is_same_v<T, std::vector<double>>) {
      ReceiveArray(sent, doubles_, value, &JNIEnv::GetDoubleArrayRegion);
    } else if constexpr (std::is_same_v<T, std::vector<std::uint32_t>>) {
      ReceiveArray(sent, ints_, value, &JNIEnv::GetIntArrayRegion);
    } else {
      ReceiveNested(sent, value);
    }
  }

  template <class T>
  T Received(jobject sent) const {
    T value{};
    Receive(sent, value);
    return value;
  }

 private:
  static void Require(bool holds) {
    if (!holds) throw std::invalid_argument("an argument from Java has the wrong form");
  }

  static jsize JavaSize(std::size_t size) {
    if (!std::in_range<jsize>(size)) throw std::length_error("a list is too long for Java");
    return static_cast<jsize>(size);
  }

  std::size_t Length(jobject sent, jclass type) const {
    Require(sent != nullptr && env_->IsInstanceOf(sent, type) == JNI_TRUE);
    return static_cast<std::size_t>(env_->GetArrayLength(static_cast<jarray>(sent)));
  }

  template <class List, class Array, class Item>
  jobject SendArray(const List& list, Array (JNIEnv::*make)(jsize),
                    void (JNIEnv::*fill)(Array, jsize, jsize, const Item*)) const {
    const jsize size = JavaSize(list.size());
    Array array = Checked((env_->*make)(size));
    if (size > 0) (env_->*fill)(array, 0, size, reinterpret_cast<const Item*>(list.data()));
    return array;
  }

  template <class List, class Array, class Item>
  void ReceiveArray(jobject sent, jclass type, List& list,
                    void (JNIEnv::*read)(Array, jsize, jsize, Item*)) const {
    list.resize(Length(sent, type));
    if (list.empty()) return;
    (env_->*read)(static_cast<Array>(sent), 0, JavaSize(list.size()),
                  reinterpret_cast<Item*>(list.data()));
  }

  jobjectArray NewObjects(std::size_t size) const {
    Checked(env_->EnsureLocalCapacity(4));
    return Checked(env_->NewObjectArray(JavaSize(size), object_, nullptr));
  }

  template <class T>
  void Put(jobjectArray array, jsize place, const T& value) const {
    jobject item = Send(value);
    env_->SetObjectArrayElement(array, place, item);
    env_->DeleteLocalRef(item);
  }

  template <class... Values>
  jobject SendAll(const Values&... values) const {
    jobjectArray array = NewObjects(sizeof...(values));
    jsize place = 0;
    (Put(array, place++, values), ...);
    return array;
  }

  template <class T>
  void Take(jobject array, std::size_t place, T& value) const {
    Checked(env_->EnsureLocalCapacity(4));
    jobject item =
        Checked(env_->GetObjectArrayElement(static_cast<jobjectArray>(array), JavaSize(place)));
    Receive(item, value);
    env_->DeleteLocalRef(item);
  }

  template <class... Values>
  void TakeAll(jobject sent, Values&... values) const {
    Require(Length(sent, objects_) == sizeof...(values));
    std::size_t place = 0;
    (Take(sent, place++, values), ...);
  }

  template <class... Kinds>
  void TakeVariant(jobject sent, std::variant<Kinds...>& value) const {
    Require(Length(sent, objects_) == 2);
    std::size_t index = 0;
    Take(sent, 0, index);
    Require(index < sizeof...(Kinds));
    std::size_t place = 0;
    ((place++ == index ? Take(sent, 1, value.template emplace<Kinds>()) : void()), ...);
  }

  template <class T>
  void ReceiveNested(jobject sent, T& value) const {
    if constexpr (kIs<T, std::optional>) {
      if (sent != nullptr) Receive(sent, value.emplace(typename T::value_type{}));
    } else if constexpr (kIs<T, std::variant>) {
      TakeVariant(sent, value);
    } else if constexpr (kIs<T, std::vector>) {
      value.resize(Length(sent, objects_));
      for (std::size_t place = 0; auto& item : value) Take(sent, place++, item);
    } else if constexpr (kIs<T, std::map>) {
      using Entry = std::pair<typename T::key_type, typename T::mapped_type>;
      for (Entry& entry : Received<std::vector<Entry>>(sent)) value.insert(std::move(entry));
    } else if constexpr (std::is_same_v<T, Table>) {
      std::vector<Column> columns;
      TableSource source;
      TakeAll(sent, columns, source);
      value = Table(std::move(columns), std::move(source));
    } else {
      std::apply([&](auto&... fields) { TakeAll(sent, fields...); }, Fields(value));
    }
  }

  JNIEnv* env_;
  jclass object_;
  jclass objects_;
  jclass bytes_;
  jclass ints_;
  jclass doubles_;
};

}  // namespace unblink::jni

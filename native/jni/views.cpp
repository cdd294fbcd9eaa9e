// The native methods of unblink.Core that draw a result, and word a form.
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "call.h"
#include "forms/plain_words.h"
#include "results/reading_guide.h"
#include "views/figure.h"
#include "views/panels.h"

namespace unblink::jni {

extern "C" {

JNIEXPORT jobject JNICALL Java_unblink_Core_scene(JNIEnv* env, jclass core, jobject result,
                                                  jobject input) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    const auto rows = wire.Received<std::optional<Table>>(input);
    const Scene scene = SceneOf(wire.Received<Result>(result), rows ? &*rows : nullptr);
    return std::pair(scene, NamesOfColourings(scene));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_render(JNIEnv* env, jclass core, jobject scene,
                                                   jobject of_molecules, jobject colouring,
                                                   jobject view, jobject width) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return Render(wire.Received<Scene>(scene),
                  {wire.Received<bool>(of_molecules),
                   FindNamed(kColourings, "colouring", wire.Received<std::string>(colouring)).value,
                   wire.Received<Rectangle>(view), wire.Received<std::uint16_t>(width)});
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_inspect(JNIEnv* env, jclass core, jobject scene,
                                                    jobject is_cluster, jobject id) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return (wire.Received<bool>(is_cluster) ? InspectCluster : InspectMolecule)(
        wire.Received<Scene>(scene), wire.Received<double>(id));
  });
}

JNIEXPORT void JNICALL Java_unblink_Core_writeFigure(JNIEnv* env, jclass core, jobject result,
                                                     jobject scene, jobject path, jobject options) {
  Call(env, core).Run([&](const Wire& wire, const auto&) {
    WriteFigure(wire.Received<Result>(result), wire.Received<Scene>(scene),
                wire.Received<Path>(path), wire.Received<OptionValues>(options));
    return std::monostate();
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_mainEstimates(JNIEnv* env, jclass core,
                                                          jobject estimates) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return MainEstimates(wire.Received<std::vector<Estimate>>(estimates));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_caption(JNIEnv* env, jclass core, jobject curve,
                                                    jobject group) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return std::string(CaptionOf(wire.Received<std::string>(curve), wire.Received<Group>(group)));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_labelOfTheory(JNIEnv* env, jclass core, jobject group) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return std::string(LabelOfTheory(wire.Received<Group>(group)));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_viewOfMap(JNIEnv* env, jclass core, jobject map) {
  return Call(env, core).Run(
      [&](const Wire& wire, const auto&) { return ViewOfMap(wire.Received<Curve>(map)); });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_readingGuide(JNIEnv* env, jclass core) {
  return Call(env, core).Run([](const Wire&, const auto&) { return ReadingGuide(); });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_title(JNIEnv* env, jclass core, jobject analysis) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return TitleOfAnalysis(wire.Received<std::string>(analysis));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_labelOfChoice(JNIEnv* env, jclass core, jobject key,
                                                          jobject choice) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return LabelOfChoice(wire.Received<std::string>(key), wire.Received<std::string>(choice));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_respellKeys(JNIEnv* env, jclass core, jobject message,
                                                        jobject spellings) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return RespellKeys(wire.Received<std::string>(message),
                       wire.Received<std::map<std::string, std::string>>(spellings));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_sections(JNIEnv* env, jclass core, jobject analysis) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return SectionsOf(FindAnalysis(wire.Received<std::string>(analysis)));
  });
}

JNIEXPORT jobject JNICALL Java_unblink_Core_idleOptions(JNIEnv* env, jclass core, jobject analysis,
                                                        jobject options, jobject headers) {
  return Call(env, core).Run([&](const Wire& wire, const auto&) {
    return IdleOptions(FindAnalysis(wire.Received<std::string>(analysis)),
                       wire.Received<OptionValues>(options),
                       wire.Received<std::optional<std::vector<std::string>>>(headers));
  });
}

}  // extern "C"

}  // namespace unblink::jni

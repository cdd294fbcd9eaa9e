#include "bindings.h"
#include "forms/plain_words.h"
#include "forms/sections.h"

namespace unblink {

void BindForms(py::module_& module) {
  py::class_<FormSection>(module, "FormSection")
      .def_readonly("heading", &FormSection::heading)
      .def_readonly("keys", &FormSection::keys);
  module.def("sections_of", &SectionsOf);
  module.def("idle_options", &IdleOptions);
  module.def("title_of_analysis", &TitleOfAnalysis);
  module.def("label_of_choice", &LabelOfChoice);
  module.def("respell_keys", &RespellKeys);
}

}  // namespace unblink

#include "lib/camera/camera_file.h"

#include <nlohmann/json.hpp>

#include "lib/base/fail.h"
#include "lib/base/text.h"
#include "lib/base/text_file.h"

namespace ssfx {
namespace {

class CameraJson {
 public:
  CameraJson(const std::string& text, const std::string& name) : text_(text), name_(name) {
    try {
      json_ = nlohmann::json::parse(text, nullptr, true, /*ignore_comments=*/true);
    } catch (const nlohmann::json::parse_error& error) {
      syntax_error(std::min(error.byte, text.size()), error.what());
    } catch (const nlohmann::json::exception&) {
      fail<UsageError>("{}: holds a number that is too large", name);
    }
    if (json_.is_object() && json_.contains("camera")) json_ = nlohmann::json(json_["camera"]);
    if (!json_.is_object()) fail<UsageError>("{}:1: a camera is a JSON object, in braces", name);
  }

  bool has(const std::string& key) const { return json_.contains(key) && !json_[key].is_null(); }

  [[noreturn]] void wrong(const std::string& key, std::string_view problem) const {
    if (!has(key)) {
      fail<UsageError>(
          "{}:1: has no \"{}\"; a camera needs position, forward, up, and fov or ortho_width",
          name_, key);
    }
    fail<UsageError>("{}:{}: \"{}\" {}", name_, line_at(text_.find('"' + key + '"')), key, problem);
  }

  float number(const std::string& key, float least, float most) const {
    if (has(key) && json_[key].is_string() &&
        json_[key].get<std::string>().find(',') != std::string::npos) {
      wrong(key, "has a decimal comma; write a point, and no quotes");
    }
    if (!has(key) || !json_[key].is_number()) wrong(key, "must be one number");
    const auto value = json_[key].get<double>();
    if (value < least || value > most) wrong(key, fmt::format("must be {:g} to {:g}", least, most));
    return static_cast<float>(value);
  }

  Vec3 vector(const std::string& key) const {
    const auto sane = [](const nlohmann::json& v) {
      return v.is_number() && std::abs(v.get<double>()) < 1e15;
    };
    if (!has(key) || !json_[key].is_array() || json_[key].size() != 3 ||
        !std::all_of(json_[key].begin(), json_[key].end(), sane)) {
      wrong(key, "must be three numbers, such as [0, -6, 1.35], with no decimal comma");
    }
    return {json_[key][0].get<float>(), json_[key][1].get<float>(), json_[key][2].get<float>()};
  }

 private:
  size_t line_at(size_t offset) const {
    return 1 + std::ranges::count(std::string_view(text_).substr(0, offset), '\n');
  }

  [[noreturn]] void syntax_error(size_t end, std::string_view message) const {
    end = std::min(end, text_.size());  // The parser counts the end of the text as a byte.
    const size_t before_digits = end == 0 ? end : text_.find_last_not_of("0123456789", end - 1);
    if (before_digits > 0 && before_digits < end && before_digits + 1 < end &&
        text_[before_digits] == ',' &&
        std::isdigit(static_cast<unsigned char>(text_[before_digits - 1])) != 0) {
      fail<UsageError>("{}:{}: has a decimal comma where one number is wanted; write a point",
                       name_, line_at(before_digits));
    }
    fail<UsageError>("{}:{}: is not valid JSON: {}", name_, line_at(end == 0 ? 0 : end - 1),
                     message.substr(std::min(message.find("syntax error"), message.size())));
  }

  const std::string &text_, &name_;
  nlohmann::json json_;
};

}  // namespace

Camera parse_camera(const std::string& text, const Screen& screen, const std::string& name) {
  const CameraJson json(text, name);
  Camera camera{.position = json.vector("position"), .source = "camera file"};
  const Vec3 forward = normalize(json.vector("forward"));
  const Vec3 right = cross(forward, normalize(json.vector("up")));
  if (length(forward) < 0.5F) json.wrong("forward", "has no direction");
  if (length(right) < 1e-5F) json.wrong("up", "must point away from the line of \"forward\"");
  camera.axes = {normalize(right), cross(normalize(right), forward), forward};
  if (json.has("sensor_width")) camera.sensor_width = json.number("sensor_width", 0.01F, 1e4F);
  if (json.has("ortho_width")) {
    if (json.has("fov")) json.wrong("ortho_width", "and \"fov\" rule each other out");
    camera.orthographic = true;
    camera.set_scale(1 / json.number("ortho_width", 1e-9F, 1e9F), screen);
  } else {
    camera.set_fov(json.number("fov", 0.01F, 179), screen);
  }
  return camera;
}

Camera read_camera_file(const std::string& path, const Screen& screen) {
  return parse_camera(read_text_file(path), screen, path);
}

void check_camera_file(const std::string& path) {
  read_camera_file(path, {.display = {0, 0, 1, 1}});
}

}  // namespace ssfx

// Files that turn up in place of the one that was wanted, known by their first bytes.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "mamp/io/text/text.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

/// "a GIF image", say. Empty for text that mamp may read, and for anything unknown.
inline std::string_view file_kind(std::string_view bytes) {
  using namespace std::string_view_literals;
  struct Signature {
    std::string_view start;
    std::string_view kind;
  };
  static constexpr auto signatures = std::to_array<Signature>({
      {"\x89PNG", "a PNG image"},
      {"\xFF\xD8\xFF", "a JPEG image"},
      {"GIF87a", "a GIF image"},
      {"GIF89a", "a GIF image"},
      {"II*\0"sv, "a TIFF image"},
      {"MM\0*"sv, "a TIFF image"},
      {"gimp xcf", "a GIMP image"},
      {"%PDF-", "a PDF document"},
      {"\x1F\x8B", "a gzip archive"},
      {"PK\x03\x04", "a zip archive"},
      {"#ROSBAG V", "a ROS bag"},
      {"# Octomap OcTree", "an OctoMap"},
      {"# .PCD v", "a point cloud"},
      {"version https://git-lfs", "a Git LFS pointer, which 'git lfs pull' turns into its file"},
      {"<!DOCTYPE html", "a web page"},
      {"<html", "a web page"},
      {"<svg", "an SVG drawing"},
      {"<?xml", "an XML file"},
  });
  const std::string_view head = trimmed(bytes.substr(0, 64));
  for (const Signature& known : signatures) {
    if (same_word(head.substr(0, known.start.size()), known.start)) return known.kind;
  }
  if (head.size() >= 12 && head.starts_with("RIFF") && head.substr(8, 4) == "WEBP") {
    return "a WebP image";
  }
  if (head.starts_with("BM") && head.find('\0') != std::string_view::npos) return "a BMP image";
  constexpr std::array netpbm{"a PBM image", "a PGM image", "a PPM image", "a PBM image",
                              "a PGM image", "a PPM image", "a PAM image"};
  const bool is_netpbm =
      head.size() > 2 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' && is_blank(head[2]);
  return is_netpbm ? netpbm.at(static_cast<std::size_t>(head[1] - '1')) : "";
}

inline void refuse_other_than_text(std::string_view bytes, const std::string& file) {
  const std::string_view kind = file_kind(bytes);
  if (kind.empty()) return;
  throw Error(file, "", "this is " + std::string(kind) + "; mamp does not read one in this place");
}

}  // namespace mamp::detail

// Picks an image's decoder by its first bytes, since extensions often lie.
#pragma once

#include <string>
#include <string_view>

#include "mamp/io/images/bmp.hpp"
#include "mamp/io/images/grey_image.hpp"
#include "mamp/io/images/pgm.hpp"
#include "mamp/io/libraries/decoders.hpp"
#include "mamp/io/text/encoding.hpp"
#include "mamp/io/text/file_kind.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

inline GreyImage decode_image(std::string_view bytes, const std::string& file,
                              const Decoders& decoders) {
  if (bytes.starts_with("\x89PNG")) return decoders.png(bytes, file);
  if (bytes.starts_with("BM")) return decode_bmp(bytes, file);
  if (bytes.starts_with("\xFF\xD8")) return decoders.jpeg(bytes, file);
  const std::string kind(file_kind(bytes));
  if (!kind.empty() && kind != "a PGM image" && kind != "a PPM image") {
    throw Error(file, "", "this is " + kind + "; a map's image is PGM, PPM, PNG, BMP or JPEG");
  }
  // A decimal PGM is text, which an editor may have saved in its own way.
  const bool marked = bytes.starts_with("\xEF\xBB\xBF") || detect_encoding(bytes).unit_bytes > 1;
  if (marked && bytes.substr(0, 8).find('P') != std::string_view::npos) {
    return decode_pgm(decode_text(bytes, file, Comments::hash), file);
  }
  return decode_pgm(bytes, file);
}

}  // namespace mamp::detail

// The words in snake case that cannot name a field, a parameter or a member in C or C++.

const KEYWORDS = `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t
  class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype
  default delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int
  long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register
  reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast struct switch
  template this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned using virtual
  void volatile wchar_t while xor xor_eq`;

/** Standard headers and compilers define these. */
const MACROS = "assert complex errno i386 imaginary linux noreturn offsetof stderr stdin stdout sun unix";

const TYPES = "size_t int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t";

/** One list serves both, since C++ may include a C header. */
export const C_WORDS = `${KEYWORDS} ${MACROS} ${TYPES}`.split(/\s+/);

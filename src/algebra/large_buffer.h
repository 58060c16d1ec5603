#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

namespace dofsp {

/// Asks for huge pages under a container's reserved, still untouched, memory.
void prefer_huge_pages(void* memory, std::size_t bytes);

template <typename Container>
void reserve_large(Container& container, std::size_t size) {
  container.reserve(size);
  prefer_huge_pages(container.data(), size * sizeof(*container.data()));
}

void* allocate_zeroed(std::size_t bytes);
void release_zeroed(void* memory, std::size_t bytes);

/// A zeroed array whose pages cost nothing until touched. Large ones ask for huge pages, since
/// page faults and TLB misses would otherwise cost more than the work done on them.
template <typename T>
class LargeBuffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  LargeBuffer() = default;
  explicit LargeBuffer(std::size_t size)
      : data_(static_cast<T*>(allocate_zeroed(size * sizeof(T)))), size_(size) {}
  LargeBuffer(LargeBuffer&& other) noexcept { swap(other); }
  LargeBuffer& operator=(LargeBuffer&& other) noexcept {
    LargeBuffer(std::move(other)).swap(*this);
    return *this;
  }
  ~LargeBuffer() { release_zeroed(data_, size_ * sizeof(T)); }

  [[nodiscard]] T* data() { return data_; }
  [[nodiscard]] const T* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  T& operator[](std::size_t index) { return data_[index]; }
  const T& operator[](std::size_t index) const { return data_[index]; }

 private:
  void swap(LargeBuffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace dofsp

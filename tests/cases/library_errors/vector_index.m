%include <array>
main = vfloat (mkvector [1.5]) 0.0

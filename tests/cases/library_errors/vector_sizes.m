%include <array>
main = vdot (mkvector [1]) (mkvector [])

|| Draws three spheres on a chequered floor, with shadows and reflections, as a PPM image.
||
||     prun examples/raytrace.m 800 > spheres.ppm
||
|| The argument is the width. The image is one long string, and writing it needs every row, so
|| later rows are traced in parallel while the earlier ones go out.

vector ::= V num num num
colour == vector || red, green and blue, from 0 to 1

plus, minus :: vector -> vector -> vector
plus  (V a b c) (V x y z) = V (a+x) (b+y) (c+z)
minus (V a b c) (V x y z) = V (a-x) (b-y) (c-z)

scale :: num -> vector -> vector
scale k (V x y z) = V (k*x) (k*y) (k*z)

dot :: vector -> vector -> num
dot (V a b c) (V x y z) = a*x + b*y + c*z

unit :: vector -> vector
unit v = scale (1 / sqrt (dot v v)) v

|| From a to b, as k goes from 0 to 1.
blend :: num -> vector -> vector -> vector
blend k a b = scale (1-k) a $plus scale k b

|| The scene. y is up, and the eye looks along z.

shape ::= Floor | Sphere vector num colour
ray   ::= Ray vector vector || an origin, and a direction of length 1

scene :: [shape]
scene = [Floor,
         Sphere (V 0.0    1.0 5.0) 1.0 (V 0.9 0.2 0.2),
         Sphere (V (-1.9) 0.7 4.4) 0.7 (V 0.2 0.7 0.3),
         Sphere (V 1.5    0.5 3.7) 0.5 (V 0.2 0.4 0.9)]

eye, sun :: vector
eye = V 0.0 1.5 0.0
sun = unit (V (-1.0) 2.0 (-1.5))

|| How far the ray goes before it meets the shape: one distance, or none.
meetings :: ray -> shape -> [num]
meetings (Ray (V x y z) (V dx dy dz)) Floor = [-y / dy | dy < 0]
meetings (Ray origin direction) (Sphere centre radius paint)
    = [along - sqrt inside | along > 0; inside > 0]
      where
      offset = centre $minus origin
      along  = dot offset direction
      inside = radius * radius - dot offset offset + along * along

|| The normal and the colour at a point of a shape.
surface :: shape -> vector -> (vector, colour)
surface (Sphere centre radius paint) point = (scale (1 / radius) (point $minus centre), paint)
surface Floor (V x y z) = (V 0.0 1.0 0.0, V grey grey grey)
                          where grey = 0.25 + 0.65 * ((entier x + entier z) mod 2)

|| What is seen along a ray, following at most this many reflections.
trace :: num -> ray -> colour
trace bounces r = sky r,                      if hits = []
                = shade bounces r (min hits), otherwise
                  where hits = [(distance, s) | s <- scene; distance <- meetings r s]

sky :: ray -> colour
sky (Ray origin (V x y z)) = blend (abs y) (V 0.85 0.9 1.0) (V 0.2 0.4 0.9)

shade :: num -> ray -> (num, shape) -> colour
shade bounces (Ray origin direction) (distance, s)
    = lit,                                                       if bounces = 0
    = blend 0.3 lit (trace (bounces - 1) (Ray outside bounced)), otherwise
      where
      point           = origin $plus scale distance direction
      (normal, paint) = surface s point
      outside         = point $plus scale 1e-6 normal
      bounced         = direction $minus scale (2 * dot direction normal) normal
      lit             = scale (0.2 + 0.8 * sunlight) paint
      obstacles       = concat (map (meetings (Ray outside sun)) scene)
      sunlight        = max2 0.0 (dot normal sun), if obstacles = []
                      = 0.0,                       otherwise

|| The picture

width, height :: num
width  = numval ($*!1), if #$* > 1
       = 640,           otherwise
height = width * 9 div 16

|| The mean of nine rays, which smooths the edges.
pixel :: num -> num -> colour
pixel row column = scale (1/9) (foldl1 plus samples)
                   where samples = [trace 4 (through (row + i/3) (column + j/3)) | i, j <- [0..2]]

through :: num -> num -> ray
through row column = Ray eye (unit (V across up 0.8))
                     where
                     across = column / width - 0.5
                     up     = (height / 2 - row) / width - 0.12

bytes :: colour -> [char]
bytes (V r g b) = [decode (entier (255 * sqrt c)) | c <- [r, g, b]]

main :: [sys_message]
main = [Stdoutb (header ++ concat [line row | row <- [0..height-1]])]
       where
       header   = "P6\n" ++ show width ++ " " ++ show height ++ "\n255\n"
       line row = concat [bytes (pixel row column) | column <- [0..width-1]]

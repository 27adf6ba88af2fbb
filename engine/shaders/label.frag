uniform sampler2D image;
uniform vec3 drive;

void main() { colour = vec4(drive, texelFetch(image, ivec2(place()), 0).r); }

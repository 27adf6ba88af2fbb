uniform vec3 surround;

void main() { colour = encode(surround); }

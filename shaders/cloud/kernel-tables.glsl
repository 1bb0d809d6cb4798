// The tables of a kernel, and the number of rows in each.
uniform sampler2D kernelTables;
uniform int tableRows;

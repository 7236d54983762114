/* Each format, as the programs that use it write it. */
#include "tests/formats/render.h"

#define MARKET "%%MatrixMarket matrix "

static const reading plain[] = {
    {"", "# c\n% c\n2 2\n1 2 3\n4 5 6\n", "1 2;4 5 = 3 6"},
    {"", "2 2 1\n1 2 3\n4 5 6\n", "1 2;4 5 = 3 6"},
    {"", "2 2\n1 2\n3 4\n", "1 2;3 4"},
    {"", "1 1\n2 3\n\n1 2\n4 5\n0 3\n2 0\n7\n8\n", "2 = 3 | 4 5 | 0x3 = 1x0 | 2x0 = 7 8"},
    {"", "3 0\n", "3x0"},
    {"bounds", "1 2\n1 1 2\nBOUNDS 2\n3\n4\n1 1\n5 6\n", "1 1 = 2 from 0 0 to 3 4 | 5 = 6"},
    {"", "1 2\n1 1 2\nBOUNDS 2\n3 4\n1 1\n5 6\n", "1 1 = 2 | 5 = 6"},
    {"bounds", "1 4\n1 1 1 1 2\nBOUNDS 4\n1 2 3 4\n9 9 9 9\n",
     "1 1 1 1 = 2 from 0 0 0 0 to 1 2 3 4"},
    {"", "1 2\n1 1 2\nSELECTEDCOLUMNS\n2\n1 1\n", "1 1 = 2"},
    {"", "First\n1 1\n2 3\nSecond system\n1 1\n4 5\n", "2 = 3 | 4 = 5"},
    {"", "1 2\n-9223372036854775808 9223372036854775808 -170141183460469231731687303715884105729\n",
     "-9223372036854775808 9223372036854775808 = -170141183460469231731687303715884105729"},
    {"", "1 2\n010 -0 0000000000000000000000007\n", "10 0 = 7"},
    {"last-column=b", "1 3\n1 2 3\n", "1 2 = 3"},
    {"p.mat", "2 3\n1 2\n3 4 5\n6\n", "1 2 3;4 5 6"},
};

static const reading equations[] = {
    {"", "5x - 7y - 2z + 6w = 6\n-4x + 6y - 3z + 11w = 0\n",
     "5 -7 -2 6;-4 6 -3 11 = 6 0 for x,y,z,w"},
    {"", "2*x_1 + 3 = x_2 - x_1*4 + 10", "6 -1 = 7 for x_1,x_2"},
    {"", "x/2 + 1/3 y = 0.25", "6 4 = 3 for x,y"},
    {"", "3x = 3 (mod 7)\nx + y = 1\ny ≡ 1 mod 2^4", "3 0;1 1;0 1 = 3 1 1 mod 7 0 16 for x,y"},
    {"", "x/2 = 1 (mod 7)", "1 = 2 mod 14 for x"},
    {"", "2(x - (y - 1))/3 == -(-x)", "-1 -2 = -2 for x,y"},
    {"", "x - x + 0y = 0", "0 0 = 0 for x,y"},
    {"", "0 = 1", "1x0 = 1"},
    {"", "x[1,2] + x_{3} + x' = 1e3", "1 1 1 = 1000 for x[1,2],x_{3},x'"},
    {"", "x + y = 3, x - y = 1;\n---\nz = 2 # two\n", "1 1;1 -1 = 3 1 for x,y | 1 = 2 for z"},
    {"", "x = y\n---\nx = 3 * (2)\n", "1 -1 = 0 for x,y | 1 = 6 for x"},
    {"", "2e + 3f = 1", "2 3 = 1 for e,f"},
    {"", "(x + 1) = (2)", "1 = 1 for x"},
    {"", "(1 + 2)x = 3", "3 = 3 for x"},
    {"", "max + min = 3", "1 1 = 3 for max,min"},
};

static const reading json[] = {
    {"", "{\"A\": [[1, 2], [3, 4]], \"b\": [5, 6]}", "1 2;3 4 = 5 6"},
    {"",
     "{\"b\":[\"-18446744073709551616\"],\"x\":{\"A\":[1,\"]\\\"\"]},\"A\":[[18446744073709551616,-"
     "1]]}",
     "18446744073709551616 -1 = -18446744073709551616"},
    {"", "{\"A\":[[1,2]],\"b\":null,\"lower\":[0,null],\"upper\":[\"inf\",5]}",
     "1 2 from 0 * to * 5"},
    {"", "{\"A\":[[1,2]],\"b\":3,\"lower\":0}", "1 2 = 3 from 0 0"},
    {"", "{\"A\":[[1]]}\n{\"\\u0041\":[[2]],\"b\":[[3]]}\n", "1 | 2 = 3"},
    {"", "[\n {\"A\": [[1]]},\n {\n\"A\"\n:\n[\n[\n2\n]\n]\n}\n]\n", "1 | 2"},
    {"", "{\"A\":[],\"b\":[]}{\"A\":[[],[]],\"b\":[0,1]}", "0x0 = 1x0 | 2x0 = 0 1"},
    {"", "{\"A\":[],\"upper\":[1,2]}", "0x2 to 1 2"},
    {"", "{'A': [[1, 2,],], 'lower': [None, -1],}", "1 2 from * -1"},
};

static const reading sparse[] = {
    {"", MARKET "coordinate integer general\n% c\n2 3 3\n1 1 5\n2 3 -7\n1 1 1\n", "6 0 0;0 0 -7"},
    {"", MARKET "coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", "0 1;1 1"},
    {"", MARKET "coordinate real skew-symmetric\n2 2 1\n2 1 3.000e+00\n", "0 -3;3 0"},
    {"", MARKET "coordinate complex hermitian\n2 2 1\n2 1 3 0.0\n", "0 3;3 0"},
    {"", MARKET "array integer general\n2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5;2 4 6"},
    {"", MARKET "array integer symmetric\n2 2\n1\n2\n3\n", "1 2;2 3"},
    {"", MARKET "array integer skew-symmetric\n3 3\n1\n2\n3\n", "0 -1 -2;1 0 -3;2 3 0"},
    {"", MARKET "array real general\n3 0\n" MARKET "array real general\n1 1\n4\n", "3x0 | 4"},
    {"last-column=b", MARKET "coordinate integer general\n2 2 2\n1 1 5\n2 2 99999999999999999999\n",
     "5;0 = 0 99999999999999999999"},
    {"", "2 2 M\n1 2 -3\n0 0 0\n0 0 M\n0 0 0\n", "0 -3;0 0 | 0x0"},
};

static const reading tables[] = {
    {"", "x,y,b\n1,2,3\n4,5,6\n", "1 2;4 5 = 3 6 for x,y"},
    {"", "1,2,3\n4,5,6\n", "1 2;4 5 = 3 6"},
    {"", "2,2\n1,2\n3,4\n", "2;1;3 = 2 2 4"},
    {"matrix", "x,y,z\n1,2,3\n", "1 2 3 for x,y,z"},
    {"matrix", "x,y,b\n1,2,3\n", "1 2 = 3 for x,y"},
    {"matrix", "a,b\n1,2\n3,4\n", "1 2;3 4 for a,b"},
    {"last-column=unknown", "x,y,b\n1,2,3\n", "1 2 3 for x,y,b"},
    {"", "x\ty\tb\n2\t2\t1\n1\t2\t3\n4\t5\t6\n", "2 2;1 2;4 5 = 1 3 6 for x,y"},
    {"t.tsv", "2\t2\n1\t2\n3\t4\n", "2;1;3 = 2 2 4"},
    {"", "3 4 5\n6 7 8\n", "3 4;6 7 = 5 8"},
    {"", "x y b\n2 2 1\n1 2 3\n4 5 6\n", "2 2;1 2;4 5 = 1 3 6 for x,y"},
    {"", ",x,y,b\n0,1,2,3\n1,4,5,6\n", "1 2;4 5 = 3 6 for x,y"},
    {"", "element,x,y,b\nC,1,2,3\nH,4,5,6\n", "1 2;4 5 = 3 6 for x,y"},
    {"", "\"x\" \"y\" \"b\"\n\"r\" 1 2 3\n\"s\" 4 5 6\n", "1 2;4 5 = 3 6 for x,y"},
    {"", "x,y,b,Notes\n1,2,3,first one\n4,5,6,\n", "1 2;4 5 = 3 6 for x,y"},
    {"", "\"a \"\"q\"\", r\",=1+1,,b\n1,2,3,4\n", "1 2 3 = 4 for a \"q\", r,=1+1,x3"},
    {"matrix", "5\n6\n", "5;6"},
    {"", "row 1\t5\t6\nrow 2\t7\t8\n", "5;7 = 6 8"},
    {"", "row 1, 5, 6\nrow 2, 7, 8\n", "5;7 = 6 8"},
};

static const reading brackets[] = {
    {"", "[[1, 2], [3, -4]]\n[[5]]\n", "1 2;3 -4 | 5"},
    {"", "array([[1., 2.],\n       [3., 4.]], dtype=float32)", "1 2;3 4"},
    {"", "[[ 1  2]\n [ 3 -4]]", "1 2;3 -4"},
    {"", "[[1 2 ]\n[3 4 ]\n]\n", "1 2;3 4"},
    {"", "[ [ 1, 12345678901234\\\n5678901234 ], \n  [ 3, 4 ] ];",
     "1 123456789012345678901234;3 4"},
    {"", "%1 = [1, 2; 3, 4]", "1 2;3 4"},
    {"", "%1 = \n[1 2]\n\n[3 4]\n\n", "1 2;3 4"},
    {"", "Mat([1,2])\nMat(5)\nmatrix(0,3)\n[;]\n", "1 2 | 5 | 0x3 | 0x0"},
    {"", "[1, 2]~", "1;2"},
    {"", "Matrix([\n[1, 2],\n[3, 4]])", "1 2;3 4"},
    {"", "M := matrix(ZZ, [(1, 2), (3, 4)]);", "1 2;3 4"},
    {"", "{{1, 2}, {3, 4}}", "1 2;3 4"},
    {"", "((1, 2), (3, 4))", "1 2;3 4"},
    {"", "A = [1 2\n3 4];\nb = [5; 6];\n", "1 2;3 4 = 5 6"},
    {"", "A = np.array([[1, 2]])\nb = np.array([3])\n", "1 2 = 3"},
    {"", "[[]]", "1x0"},
    {"last-column=b", "[[1, 2, 3]]", "1 2 = 3"},
};

void test_layouts(void)
{
    CHECK_READINGS(plain);
    CHECK_READINGS(equations);
    CHECK_READINGS(json);
    CHECK_READINGS(sparse);
    CHECK_READINGS(tables);
    CHECK_READINGS(brackets);
}

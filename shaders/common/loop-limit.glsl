// Hot loops test at their top and again at their end. llvmpipe runs a whole masked body to learn that a loop is over,
// which the second test saves. A do-while would too, but in Mesa 22 a lane that has left one can lose its results.

// This uniform is always 0. The compiler cannot know that, so it must keep the loop in loopsWereCutShort.
uniform int loopProbe;

// Mesa's llvmpipe silently ends every loop once an invocation has run 65,535 iterations in all.
bool loopsWereCutShort() {
    uint checksum = 0u;
    for (int i = 0; i < loopProbe + 3; i++) checksum = checksum * checksum + 1u;
    return checksum != 5u;
}

// Never set, so 0. The compiler cannot know that, and must keep the loop below.
uniform int loopProbe;

// Mesa's llvmpipe silently ends every loop once an invocation has run 65,535 iterations in all.
bool loopsWereCutShort() {
    uint trace = 0u;
    for (int i = 0; i < loopProbe + 3; i++) trace = trace * trace + 1u;
    return trace != 5u;
}

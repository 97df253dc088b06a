/** Benchmarks. Each figure is a ratio of medians taken side by side in one run, with the answers checked. */
@NullMarked
package notescaping.bench;

import org.jspecify.annotations.NullMarked;

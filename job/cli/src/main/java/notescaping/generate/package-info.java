/** Seeded test cases, for users and for the benchmark. */
@NullMarked
package notescaping.generate;

import org.jspecify.annotations.NullMarked;

/** Seeded test cases, for users and for the benchmark. Not an API. */
@NullMarked
package notescaping.generate;

import org.jspecify.annotations.NullMarked;

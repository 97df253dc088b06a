/** What travels on the topics. */
@NullMarked
package notescaping.record;

import org.jspecify.annotations.NullMarked;

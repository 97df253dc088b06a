/** Parses the text of a schema, within limits, and links it with those that it refers to. */
@NullMarked
package notescaping.registry.link;

import org.jspecify.annotations.NullMarked;

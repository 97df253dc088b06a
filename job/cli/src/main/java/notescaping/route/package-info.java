/** Shows a route to a person: as steps, or as a picture. */
@NullMarked
package notescaping.route;

import org.jspecify.annotations.NullMarked;

/** Shows a route to a person: as steps, or as a picture. Not an API. */
@NullMarked
package notescaping.route;

import org.jspecify.annotations.NullMarked;

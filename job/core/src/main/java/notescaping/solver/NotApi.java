package notescaping.solver;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Public only so that the job and the commands can reach it. It may change in any release. */
@Documented
@Target(ElementType.TYPE)
@interface NotApi {}

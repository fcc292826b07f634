package dabc.itests.verbs;

import org.junit.platform.suite.api.IncludeClassNamePatterns;
import org.junit.platform.suite.api.SelectPackages;
import org.junit.platform.suite.api.Suite;

/** Keeps the guest's tests in one of the build's test processes, so that the guest is booted once. */
@Suite
@SelectPackages("dabc.itests.verbs")
@IncludeClassNamePatterns(".*\\.Verbs\\w*Test")
class AllVerbsTest {}

// The built-in features. Where two add default modes, the later one's take precedence.

import "../../schemes/keys/index";
import "../../schemes/url/app";
import "../../schemes/url/file";
import "./base/index";
import "./prompt/index";
import "./buffers/index";
import "./windows/index";
import "./status/index";
import "./navigation/index";
import "./history/index";
import "./hints/index";
import "./editor/index";
import "./help/index";

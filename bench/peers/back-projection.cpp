// OpenCV's usual way to find a thing by its colours: a ratio histogram (Swain and Ballard 1991), its back-projection, and mean shift.
// Usage: back-projection PICTURES hs|hsv|rgb. Each picture is one byte that says what it is for, and then 160 × 120 pixels in RGB.
// For each picture it prints the milliseconds that it took, and if it searched, the x and y of its choice and how sure it is.
#include <chrono>
#include <cstdio>
#include <fstream>
#include <map>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>
#include <string>
#include <vector>

enum Purpose { IDLE, ROOM, THING, SEARCH };

const cv::Size PICTURE(160, 120);
// A held thing covers about this radius round the middle, and never reaches beyond FAR. The seeker assumes the same.
const int NEAR = 10, FAR = 40;
// A colour that makes up less of the thing than this counts for little, however rare it is elsewhere.
const double LEAST_SHARE = 0.001;
const int WINDOW_SIDES[] = {7, 13, 25};

struct Space {
  bool hsv;
  std::vector<int> bins;
  std::vector<float> ranges;
};

const std::map<std::string, Space> SPACES = {
    {"hs", {true, {30, 32}, {0, 180, 0, 256}}},
    {"hsv", {true, {18, 8, 4}, {0, 180, 0, 256, 0, 256}}},
    {"rgb", {false, {16, 16, 16}, {0, 256, 0, 256, 0, 256}}},
};

class Finder {
 public:
  explicit Finder(const Space &space) : space(space), dims(space.bins.size()) {
    for (int i = 0; i < dims; i++) ranges[i] = &space.ranges[2 * i];
    thing = cv::Mat::zeros(dims, space.bins.data(), CV_32F);
    elsewhere = thing.clone();
    cv::circle(middle, PICTURE / 2, NEAR, 255, cv::FILLED);
    cv::circle(surround, PICTURE / 2, FAR, 0, cv::FILLED);
  }

  void see(const cv::Mat &rgb) {
    if (space.hsv) cv::cvtColor(rgb, colours, cv::COLOR_RGB2HSV);
    else colours = rgb;
  }

  void learn(bool held) {
    if (held) count(middle, thing);
    count(held ? surround : cv::Mat(), elsewhere);
    ratio.release();
  }

  // Mean shift only climbs, and would never find a thing that it has lost. So it starts from the best window in the whole picture.
  cv::Vec3d search() {
    if (ratio.empty()) {
      cv::Mat own = thing / cv::sum(thing)[0], rival = elsewhere / cv::sum(elsewhere)[0];
      cv::Mat both = own + rival + LEAST_SHARE;
      cv::divide(own, both, ratio);
    }
    cv::calcBackProject(&colours, 1, CHANNELS, ratio, likeness, ranges, 255);
    cv::Rect window;
    double best = -1;
    for (int side : WINDOW_SIDES) {
      double height;
      cv::Point at;
      cv::blur(likeness, smooth, {side, side}, {-1, -1}, cv::BORDER_CONSTANT);
      cv::minMaxLoc(smooth, nullptr, &height, nullptr, &at);
      height *= std::sqrt(std::sqrt(side));  // or a speck would always beat a whole thing
      if (height <= best) continue;
      best = height;
      window = cv::Rect(at.x - side / 2, at.y - side / 2, side, side) & cv::Rect({0, 0}, PICTURE);
    }
    cv::meanShift(likeness, window, {cv::TermCriteria::EPS | cv::TermCriteria::COUNT, 10, 1});
    return {window.x + window.width / 2.0, window.y + window.height / 2.0, best};
  }

 private:
  static constexpr int CHANNELS[] = {0, 1, 2};
  const Space &space;
  const int dims;
  const float *ranges[3];
  cv::Mat middle{PICTURE, CV_8U, cv::Scalar(0)}, surround{PICTURE, CV_8U, cv::Scalar(255)};
  cv::Mat thing, elsewhere, ratio, counts, colours, likeness, smooth;

  void count(const cv::Mat &mask, cv::Mat &total) {
    cv::calcHist(&colours, 1, CHANNELS, mask, counts, dims, space.bins.data(), ranges);
    total += counts;
  }
};

int main(int count, char **words) {
  if (count != 3 || !SPACES.count(words[2])) return std::fputs("Usage: back-projection PICTURES hs|hsv|rgb\n", stderr), 2;
  cv::setNumThreads(1);
  std::ifstream file(words[1], std::ios::binary);
  Finder finder(SPACES.at(words[2]));
  cv::Mat rgb(PICTURE, CV_8UC3);
  for (char purpose; file.get(purpose) && file.read(rgb.ptr<char>(), 3 * PICTURE.area());) {
    const auto began = std::chrono::steady_clock::now();
    cv::Vec3d choice;
    if (purpose != IDLE) finder.see(rgb);
    if (purpose == SEARCH) choice = finder.search();
    else if (purpose != IDLE) finder.learn(purpose == THING);
    const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - began;
    std::printf("%f %f %f %f\n", took.count(), choice[0], choice[1], choice[2]);
  }
}

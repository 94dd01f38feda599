// CGAL's Apollonius graph of a layout's difference disks, as a peer for the benchmark.
// Usage: cgal LAYOUT.csv R SECONDS. Prints the distinct disks, the least time that their
// insertion took over SECONDS of repeats, and α*. Each row is a pupil, or with a fourth argument a disk.
#include <CGAL/Apollonius_graph_2.h>
#include <CGAL/Apollonius_graph_filtered_traits_2.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Spatial_sort_traits_adapter_2.h>
#include <CGAL/property_map.h>
#include <CGAL/spatial_sort.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <vector>

using Kernel = CGAL::Simple_cartesian<double>;
using Point = Kernel::Point_2;
using Traits = CGAL::Apollonius_graph_filtered_traits_2<Kernel>;
using DropsHidden = CGAL::Apollonius_graph_vertex_base_2<Traits, false>;
using Graph = CGAL::Apollonius_graph_2<Traits, CGAL::Triangulation_data_structure_2<DropsHidden, CGAL::Triangulation_face_base_2<Traits>>>;
using Disk = std::pair<Point, double>;
using Clock = std::chrono::steady_clock;

static std::vector<Disk> distinct_disks(const std::vector<std::array<double, 3>> &pupils, bool are_disks, double objective) {
    // Rounding merges a lattice's repeats, and makes its degeneracies no harder than they are.
    double step = std::exp2(std::ceil(std::log2(objective)) - 40);
    std::vector<std::array<double, 3>> all;
    for (auto &a : pupils)
        if (are_disks) all.push_back({std::rint(a[0] / step), std::rint(a[1] / step), -a[2]});
        else for (auto &b : pupils) all.push_back({std::rint((a[0] - b[0]) / step), std::rint((a[1] - b[1]) / step), -a[2] - b[2]});
    std::sort(all.begin(), all.end());
    std::vector<Disk> disks;
    for (size_t k = 0; k < all.size(); k++)
        if (k == 0 || all[k][0] != all[k - 1][0] || all[k][1] != all[k - 1][1])
            disks.push_back({Point(all[k][0] * step, all[k][1] * step), -all[k][2]});
    CGAL::spatial_sort(disks.begin(), disks.end(), CGAL::Spatial_sort_traits_adapter_2<Kernel, CGAL::First_of_pair_property_map<Disk>>());
    return disks;
}

static double depth(Graph::Vertex_handle owner, Point point) {
    return std::sqrt(CGAL::squared_distance(point, owner->site().point())) - owner->site().weight();
}

// Halves an arc of the rim until the disk nearest to one of its ends shows that it is shallow.
static void search_rim(const Graph &graph, double radius, double from, double to, Graph::Vertex_handle &hint, double &alpha) {
    auto at = [&](double angle) { return Point(radius * std::cos(angle), radius * std::sin(angle)); };
    double bound = INFINITY;
    for (double angle : {from, to}) {
        hint = graph.nearest_neighbor(at(angle), hint);
        alpha = std::max(alpha, depth(hint, at(angle)));
        bound = std::min(bound, std::max(depth(hint, at(from)), depth(hint, at(to))));
    }
    if (bound <= alpha + 1e-11 * radius) return;
    search_rim(graph, radius, from, (from + to) / 2, hint, alpha);
    search_rim(graph, radius, (from + to) / 2, to, hint, alpha);
}

static double alpha_of(const Graph &graph, double radius) {
    double alpha = -INFINITY;
    Graph::Vertex_handle hint = graph.finite_vertex();
    for (int k = 0; k < 64; k++) search_rim(graph, radius, M_PI * k / 64, M_PI * (k + 1) / 64, hint, alpha);
    for (auto face = graph.finite_faces_begin(); face != graph.finite_faces_end(); ++face) {
        Graph::Site_2 vertex = graph.dual(face);
        if (std::hypot(vertex.x(), vertex.y()) <= radius && depth(face->vertex(0), vertex.point()) > alpha)
            alpha = std::max(alpha, depth(graph.nearest_neighbor(vertex.point(), face->vertex(0)), vertex.point()));
    }
    return alpha;
}

int main(int count, char **arguments) {
    FILE *file = count >= 4 ? std::fopen(arguments[1], "r") : nullptr;
    if (!file || std::fscanf(file, "x,y,radius") != 0) return 2;
    std::vector<std::array<double, 3>> pupils;
    for (double x, y, r; std::fscanf(file, "%lf,%lf,%lf", &x, &y, &r) == 3;) pupils.push_back({x, y, r});
    double radius = std::atof(arguments[2]), least = INFINITY, spent = 0;
    std::vector<Disk> disks = distinct_disks(pupils, count > 4, radius);
    for (;;) {
        auto began = Clock::now();
        Graph graph;
        Graph::Vertex_handle hint;
        for (auto &[centre, size] : disks) {
            auto vertex = graph.insert(Graph::Site_2(centre, size), hint);
            if (vertex != Graph::Vertex_handle()) hint = vertex;
        }
        double seconds = std::chrono::duration<double>(Clock::now() - began).count();
        least = std::min(least, seconds);
        if ((spent += seconds) < std::atof(arguments[3])) continue;
        std::printf("%zu %.9g %.17g\n", disks.size(), least, alpha_of(graph, radius));
        std::fflush(stdout);
        std::_Exit(0);
    }
}

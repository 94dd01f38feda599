"""Our files in other people's software, on a real mask that no flip maps onto itself."""

import ezdxf
import hcipy
import numpy as np
import poppy
import pytest
from astropy.io import fits
from scipy import fft, ndimage

import fizeau

# Grey edge pixels raise a sampled MTF by a share of about pixel / (3 · radius), here 0.001.
PIXELS = 4608


@pytest.fixture
def mask(root):
    return fizeau.check(root / "examples/instruments/vlt-naco-7.csv", objective=3.5, optics=True)


def assert_same_holes(mask, xs, ys, image):
    """`xs` and `ys` are the simulator's own coordinates of the columns and the rows."""
    step = xs[1] - xs[0]
    assert image.sum() * step**2 == pytest.approx(mask.area, rel=1e-3)
    for x, y, radius in mask.pupils:
        columns, rows = abs(xs - x) < radius + 2 * step, abs(ys - y) < radius + 2 * step
        across, up = np.meshgrid(xs[columns] - x, ys[rows] - y)
        hole = image[rows][:, columns] * (np.hypot(across, up) < radius + 2 * step)
        assert hole.sum() * step**2 == pytest.approx(np.pi * radius**2, rel=1e-3)
        assert np.hypot((hole * across).sum(), (hole * up).sum()) / hole.sum() < 1e-3


def assert_same_mtf(mask, psf, step):
    """Compares the MTF of a PSF with ours, at our floor and round each ring of our profile."""
    mtf = np.abs(fft.rfft2(psf.astype(np.float32)))

    def at(u, v):
        return (
            ndimage.map_coordinates(
                mtf, [np.divide(v, step) % len(mtf), np.divide(u, step)], order=1, mode="grid-wrap"
            )
            / mtf[0, 0]
        )

    optics, angles = mask["optics"], np.arange(-90, 90) * np.pi / 180
    assert optics["mtf_floor"] > 1e-3
    assert at(*np.transpose([optics["mtf_floor_point"]]))[0] == pytest.approx(optics["mtf_floor"], abs=1e-3)
    for ring in optics["mtf_profile"]:
        values = at(ring["baseline"] * np.cos(angles), ring["baseline"] * np.sin(angles))
        assert [values.min(), values.mean(), values.max()] == pytest.approx(
            [ring["least"], ring["mean"], ring["greatest"]], abs=1e-3
        )


def test_poppy_finds_our_mask_and_our_mtf(mask, tmp_path):
    mask.export(tmp_path / "mask.fits", pixels=PIXELS)
    optic = poppy.FITSOpticalElement(transmission=str(tmp_path / "mask.fits"))
    assert np.array_equal(optic.amplitude, mask.to_poppy(PIXELS).amplitude)
    system = poppy.OpticalSystem(oversample=2)
    system.add_pupil(optic)
    wavefront = system.input_wavefront(1e-6)
    wavefront *= optic
    y, x = wavefront.coordinates()
    assert_same_holes(mask, x[0], y[:, 0], wavefront.amplitude / wavefront.amplitude.max())
    wavefront.propagate_to(poppy.ScalarTransmission(planetype=poppy.poppy_core.PlaneType.image, oversample=2))
    assert_same_mtf(mask, wavefront.intensity, x[0, 1] - x[0, 0])


def test_hcipy_finds_our_mask_and_our_mtf(mask, tmp_path):
    mask.export(tmp_path / "mask.fits", pixels=PIXELS)
    with fits.open(tmp_path / "mask.fits") as file:
        file.verify("exception")
        step = file[0].header["PUPLSCAL"]
    image = hcipy.read_fits(str(tmp_path / "mask.fits")).astype(np.float32)
    grid = hcipy.make_pupil_grid(PIXELS, PIXELS * step)
    assert_same_holes(mask, *grid.separated_coords, image)
    focus = hcipy.FastFourierTransform(grid, q=1.75).forward(
        hcipy.Field(image.ravel().astype(np.complex64), grid)
    )
    assert_same_mtf(mask, np.abs(focus.shaped) ** 2, step)


def test_the_hcipy_aperture_is_the_mask(mask):
    grid = hcipy.make_pupil_grid(1024, 9)
    assert_same_holes(
        mask, *grid.separated_coords, hcipy.evaluate_supersampled(mask.to_hcipy(), grid, 2).shaped
    )


def test_a_cad_library_reads_the_drawing(mask, tmp_path):
    mask.export(tmp_path / "mask.dxf", scale=0.001)
    circles = ezdxf.readfile(tmp_path / "mask.dxf").modelspace().query("CIRCLE")
    assert np.allclose(
        [[circle.dxf.center.x, circle.dxf.center.y, circle.dxf.radius] for circle in circles], mask.pupils
    )

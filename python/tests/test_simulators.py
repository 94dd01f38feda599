"""Our files in other people's software, on a real mask that has no symmetry."""

import ezdxf
import fizeau
import hcipy
import numpy as np
import poppy
import pytest
from astropy.io import fits


@pytest.fixture
def mask(root):
    return fizeau.check(root / "examples/instruments/keck-nirc2-9.csv", objective=2.2, optics=True)


def assert_same_optics(mask, x, y, image):
    """`x` and `y` are the simulator's own coordinates for each pixel."""
    step = x[0, 1] - x[0, 0]
    for centre_x, centre_y, radius in mask.pupils:
        hole = image * (np.hypot(x - centre_x, y - centre_y) < radius + 2 * step)
        assert hole.sum() * step**2 == pytest.approx(np.pi * radius**2, rel=1e-3)
        assert (
            np.hypot((hole * x).sum() / hole.sum() - centre_x, (hole * y).sum() / hole.sum() - centre_y)
            < 1e-3
        )


def assert_same_mtf(mask, psf, step):
    """Compares the MTF of a PSF with ours, round each ring of our profile and at our floor."""
    from scipy.ndimage import map_coordinates

    mtf = np.abs(np.fft.fftshift(np.fft.fft2(psf)))
    mtf /= mtf.max()

    def at(u, v):
        return map_coordinates(
            mtf, [np.divide(v, step) + len(mtf) // 2, np.divide(u, step) + len(mtf) // 2], order=1
        )

    optics, angles = mask["optics"], np.arange(180) * np.pi / 180
    assert optics["mtf_floor"] > 1e-3
    assert at(*np.transpose([optics["mtf_floor_point"]]))[0] == pytest.approx(optics["mtf_floor"], abs=1e-3)
    # Within a few pixels of the origin, a sampled image cannot follow the MTF's cusp.
    for ring in optics["mtf_profile"][2:]:
        values = at(ring["baseline"] * np.cos(angles), ring["baseline"] * np.sin(angles))
        assert [values.min(), values.mean(), values.max()] == pytest.approx(
            [ring["least"], ring["mean"], ring["greatest"]], abs=1e-3
        )


def test_poppy_finds_our_mask_and_our_mtf(mask, tmp_path):
    mask.export(tmp_path / "mask.fits")
    optic = poppy.FITSOpticalElement(transmission=str(tmp_path / "mask.fits"))
    assert np.array_equal(optic.amplitude, mask.to_poppy().amplitude)
    system = poppy.OpticalSystem(oversample=2)
    system.add_pupil(optic)
    system.add_image()
    wavefront = system.input_wavefront(1e-6)
    wavefront *= optic
    y, x = wavefront.coordinates()
    assert_same_optics(mask, x, y, wavefront.amplitude / wavefront.amplitude.max())
    assert_same_mtf(mask, system.calc_psf(1e-6)[0].data, x[0, 1] - x[0, 0])


def test_hcipy_finds_our_mask_and_our_mtf(mask, tmp_path):
    mask.export(tmp_path / "mask.fits")
    with fits.open(tmp_path / "mask.fits") as file:
        file.verify("exception")
        step = file[0].header["PUPLSCAL"]
    image = hcipy.read_fits(str(tmp_path / "mask.fits")).astype(float)
    grid = hcipy.make_pupil_grid(len(image), len(image) * step)
    x, y = grid.x.reshape(image.shape), grid.y.reshape(image.shape)
    assert_same_optics(mask, x, y, image)
    assert_same_optics(mask, x, y, hcipy.evaluate_supersampled(mask.to_hcipy(), grid, 2).shaped)
    focus = hcipy.FastFourierTransform(grid, q=2).forward(hcipy.Field(image.ravel().astype(complex), grid))
    assert_same_mtf(mask, np.abs(focus.shaped) ** 2, step)


def test_a_cad_library_reads_the_drawing(mask, tmp_path):
    mask.export(tmp_path / "mask.dxf", scale=0.001)
    circles = ezdxf.readfile(tmp_path / "mask.dxf").modelspace().query("CIRCLE")
    assert np.allclose(
        [[circle.dxf.center.x, circle.dxf.center.y, circle.dxf.radius] for circle in circles], mask.pupils
    )
